"""From a file to a validated spec, or to every error in it."""

from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from pipespec.codes.model import NONE
from pipespec.data.pipes import UNGRADED
from pipespec.data.two_phase_methods import DEFAULT_METHOD
from pipespec.spec import messages
from pipespec.spec.errors import Problem, SpecError, suggest
from pipespec.spec.fields import Context, folded
from pipespec.spec.model import LINE_SECTIONS, Spec
from pipespec.spec.reading.attachments import Fetch, attach, beside, path_beside
from pipespec.spec.reading.files import LARGEST_SPEC, decode, read_bytes
from pipespec.spec.rules import RULES
from pipespec.spec.sections.fluids import kind_of
from pipespec.spec.sections.prices import currencies_of
from pipespec.spec.sections.project import SiteConditions
from pipespec.spec.source import Source, parse
from pipespec.spec.translation import in_its_language
from pipespec.units.conditions import Conditions

_ON_A_LINE = (
    "liquids",
    "shutdown",
    "thermal",
    "boosting",
    "surge",
    "subsea",
    "corrosion",
    "burial",
    "testing",
    "blowdown",
    "existing",
)
_SECTIONS = set(Spec.model_fields) - {"pipespec", "cases", "waivers"}
_OF_A_NETWORK = (
    "pipespec",
    "project",
    "conditions",
    "fluid",
    "supply",
    "delivery",
    "pipe",
    "network",
    "burial",
    "testing",
    "code",
    "hydraulics",
    "waivers",
    "cases",
    "economics",
    "study",
)


def load(path: Path) -> Spec:
    return from_text(decode(read_bytes(path, LARGEST_SPEC)), path)


def from_text(text: str, path: Path, fetch: Fetch | None = None) -> Spec:
    """A spec from its text. `path` names it in errors and without `fetch` is where its other files are."""
    paths = {"": path.absolute()}

    def on_disk(name: str, limit: int) -> bytes:
        paths[name] = path_beside(path, name).absolute()
        return beside(path)(name, limit)

    with in_its_language(text):
        spec = from_source(parse(text, str(path)), fetch or on_disk)
    if spec.study:
        from pipespec.spec.reading.varying import swept_files

        spec.files.update(swept_files(spec, fetch or on_disk))
    spec.paths.update({} if fetch else paths)
    return spec


def context_of(data: dict[str, Any]) -> Context:
    return Context(
        site_conditions(data.get("conditions", {})),
        {"GasFluid": True, "DenseFluid": None}.get(kind_of(data.get("fluid")), False),
        currencies_of(data.get("economics")),
        "network" in data,
        kind_of(data.get("fluid")) == "BlackOilFluid",
    )


def broken_rules(spec: Spec, sound: set[str], touching: set[str]) -> list[Problem]:
    """Of the rules that read only sound sections, and at least one of those in `touching`."""
    return [
        spec.problem(str(each.key), str(each), each.remedy)
        for rule, needs in RULES
        if sound.issuperset(needs) and touching.intersection(needs)
        for each in rule(spec)
    ]


def sections_of(data: dict[str, Any]) -> set[str]:
    """Those that the rules may read."""
    known = _OF_A_NETWORK if "network" in data else Spec.model_fields
    return {name for name in known if name in data or name not in (*LINE_SECTIONS, "demand")}


def from_source(source: Source, fetch: Fetch) -> Spec:
    if not isinstance(source.data, dict):
        raise SpecError(
            [source.problem("", "this is not a spec", "start from one made by: pipespec init gas")]
        )
    # A section named with nothing under it asks for its defaults.
    source.data |= {name: {} for name, value in source.data.items() if value is None and name in _SECTIONS}
    if kind_of(source.data.get("fluid")) == "BlackOilFluid":
        hydraulics = source.data.setdefault("hydraulics", {})
        if isinstance(hydraulics, dict):
            hydraulics.setdefault("method", DEFAULT_METHOD)
    code, pipe = source.data.get("code"), source.data.get("pipe")
    if isinstance(code, dict) and isinstance(pipe, dict) and folded(str(code.get("standard", ""))) == NONE:
        pipe.setdefault("grade", UNGRADED.name)
    context = context_of(source.data)
    problems = [*source.problems, *_line_or_station(source)]
    try:
        spec = Spec.model_validate(source.data, context=context)
        sound = set(Spec.model_fields)
    except ValidationError as error:
        problems += messages.problems(error, Spec, source)
        sections = _sound_sections(source.data, context)
        spec, sound = Spec.model_construct(**sections), set(sections)
    spec._source = source
    sound &= sections_of(source.data)
    problems += attach(spec, sound, fetch, context)
    if "route" in sound and (survey := spec.route.survey) and survey.stations is not None:
        from pipespec.spec.reading.chainages import along_the_pipe

        spec = along_the_pipe(spec, survey)
    spec._readings = context.readings
    problems += broken_rules(spec, sound, sound)
    if problems:
        raise SpecError(problems)
    return spec


def site_conditions(data: Any) -> Conditions:
    """Read first, since gauge pressures and gas volumes depend on them. Their errors are told later."""
    try:
        return SiteConditions.model_validate(data, context=Context()).resolved
    except ValidationError:
        return Conditions()


def _sound_sections(data: dict[str, Any], context: Context) -> dict[str, Any]:
    sections = {}
    for name, info in Spec.model_fields.items():
        try:
            adapter: TypeAdapter[Any] = TypeAdapter(info.rebuild_annotation())
            sections[name] = adapter.validate_python(data.get(name, info.default), context=context)
        except ValidationError:
            continue
    return sections


def _line_or_station(source: Source) -> list[Problem]:
    """A line needs all three of its sections. A station alone has none of them, nor any that needs a line."""
    data = source.data
    needed: tuple[str, ...] = ("demand", *LINE_SECTIONS)
    extra, why = list[str](), ("", "")
    if "network" in data:
        needed, why = ("pipe",), ("this does not apply to a network", "remove it")
        extra = [name for name in data if name in Spec.model_fields and name not in _OF_A_NETWORK]
    elif "station" in data and "route" not in data:
        needed, why = ("demand",), ("this needs a route", "add one, or remove this for a station alone")
        extra = [name for name in data if name in (*LINE_SECTIONS, *_ON_A_LINE)]
    misspelt = {suggest(key, Spec.model_fields) for key in data if key not in Spec.model_fields}
    missing = [name for name in needed if name not in data and f"did you mean {name}?" not in misspelt]
    about = {name: str(Spec.model_fields[name].description).rstrip(".") for name in missing}
    return [
        *(source.problem(name, "this key is required", f"add it: {about[name]}") for name in missing),
        *(source.problem(name, *why) for name in extra),
    ]
