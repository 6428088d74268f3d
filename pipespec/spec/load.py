"""From a file to a validated spec, or to every error in it."""

from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from pipespec.spec import messages
from pipespec.spec.errors import Problem, SpecError
from pipespec.spec.fields import Context
from pipespec.spec.files import LARGEST_SPEC, decode, read_bytes
from pipespec.spec.model import Spec, kind_of
from pipespec.spec.project import SiteConditions
from pipespec.spec.rules import RULES
from pipespec.spec.source import Source, parse
from pipespec.units.conditions import Conditions

LARGEST_LOGO = 5_000_000
_SECTIONS = set(Spec.model_fields) - {"pipespec", "cases", "waivers"}


def load(path: Path) -> Spec:
    return from_text(decode(read_bytes(path, LARGEST_SPEC)), path)


def from_text(text: str, path: Path) -> Spec:
    """A spec from its text. `path` names it in errors and is where its other files are sought from."""
    source = parse(text, str(path))
    if not isinstance(source.data, dict):
        raise SpecError(
            [source.problem("", "this is not a spec", "start from one made by: pipespec init gas")]
        )
    # A section named with nothing under it asks for its defaults.
    source.data |= {name: {} for name, value in source.data.items() if value is None and name in _SECTIONS}
    context = Context(
        site_conditions(source.data.get("conditions", {})), kind_of(source.data.get("fluid")) == "GasFluid"
    )
    problems = list(source.problems)
    try:
        spec = Spec.model_validate(source.data, context=context)
        sound = set(Spec.model_fields)
    except ValidationError as error:
        problems += messages.problems(error, Spec, source)
        sections = _sound_sections(source.data, context)
        spec, sound = Spec.model_construct(**sections), set(sections)
    spec._source = source
    for rule, needs in RULES:
        if sound.issuperset(needs):
            problems += [source.problem(str(each.key), str(each), each.remedy) for each in rule(spec)]
    if "project" in sound and spec.project.logo:
        problems += _read_logo(spec, spec.project.logo, path, source)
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


def _read_logo(spec: Spec, name: str, path: Path, source: Source) -> list[Problem]:
    try:
        data = read_bytes(path.parent / name, LARGEST_LOGO)
    except SpecError as error:
        return [
            source.problem("project.logo", f"{name}: {each.message}", each.remedy) for each in error.problems
        ]
    if not data.startswith((b"\x89PNG", b"\xff\xd8\xff")):
        return [source.problem("project.logo", f"{name} is not a PNG or JPEG image", "save it as one")]
    spec.files[name] = data
    return []
