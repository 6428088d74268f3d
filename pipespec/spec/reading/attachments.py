"""The other files that a spec names. They may come from its folder, from git, or from inside a PDF."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from pipespec.codes.loading import built_in, load_rulebook
from pipespec.codes.situation import HYDROGEN_FROM
from pipespec.spec.errors import Problem, SpecError
from pipespec.spec.fields import Context, Model
from pipespec.spec.model import Spec, lookup
from pipespec.spec.reading.catalogues import numbered_items
from pipespec.spec.reading.file_types import wrong_type
from pipespec.spec.reading.files import LARGEST_SPEC, LARGEST_TABLE, as_saved, decode, read_bytes
from pipespec.spec.sections.devices import Valve
from pipespec.spec.sections.equipment import Meter, Regulator, ReliefValve
from pipespec.spec.sections.existing import ANOMALIES
from pipespec.spec.sections.network import NODES, PIPES, VALVES, Link, Node
from pipespec.spec.sections.prices import ListedPrice
from pipespec.spec.sections.pump import CURVE, CurvePoint
from pipespec.spec.sections.survey import KEY, ProfileFile, Survey
from pipespec.spec.sections.tables import table_file

# The bytes of the file that the spec calls by this name, up to a limit. Raises SpecError.
Fetch = Callable[[str, int], bytes]
LARGEST_LOGO = 5_000_000
_LISTS: dict[str, type[Model]] = {
    "station.regulator.catalogue": Regulator,
    "station.second_regulator.catalogue": Regulator,
    "station.meter.catalogue": Meter,
    "station.relief.catalogue": ReliefValve,
    "economics.price_list": ListedPrice,
    CURVE: CurvePoint,
}
_OF_A_NETWORK: dict[str, type[Model]] = {NODES: Node, PIPES: Link, VALVES: Valve}


def beside(path: Path) -> Fetch:
    return lambda name, limit: read_bytes(path_beside(path, name), limit)


def path_beside(spec: Path, name: str) -> Path:
    # A spec written on Windows names the same file everywhere.
    return as_saved(spec.parent / name.replace("\\", "/"))


def fetched(spec: Spec, key: str, name: str, limit: int, fetch: Fetch) -> bytes:
    """Every file that a spec reads comes through here, so that `spec.files` is the one list of them."""
    # Windows would open the second of these over the network.
    if re.match(r"[A-Za-z][\w+.-]+://|[/\\]{2}", name):
        raise SpecError(
            [
                spec.source.problem(
                    key, "this is an address, and nothing is fetched", "save the file beside the spec"
                )
            ]
        )
    try:
        spec.files[name] = fetch(name, limit)
    except SpecError as error:
        raise SpecError(spec.problem(key, f"{name}: {p.message}", p.remedy) for p in error.problems) from None
    return spec.files[name]


def _survey(spec: Spec, key: str, profile: ProfileFile, fetch: Fetch) -> Survey:
    from pipespec.spec.reading.survey.profile import read_survey

    def other(name: str) -> bytes:
        return fetched(spec, key, name, LARGEST_TABLE, fetch)

    survey = read_survey(other(profile.file), profile, other)
    spec.unused.extend(filter(None, [survey.unused]))
    return survey


def _of_network(spec: Spec, sound: set[str], fetch: Fetch, context: Context) -> Iterator[Problem]:
    from pipespec.spec.reading.network_tables import read_table

    grade = spec.pipe.grades[0] if "pipe" in sound else None
    for key, model in _OF_A_NETWORK.items():
        if table := table_file(lookup(spec, key)):
            try:
                data = fetched(spec, key, table.file, LARGEST_TABLE, fetch)
                rows, unused = read_table(model, data, table, key, context, grade)
            except SpecError as error:
                yield from error.problems
                continue
            spec._rows[key], spec.lists[key] = [line for line, _ in rows], tuple(item for _, item in rows)
            spec.unused.append(unused)
    for at, link in enumerate(spec.network_items[1]):
        if profile := link.profile:
            try:
                spec.surveys[profile] = _survey(spec, f"{PIPES}[{at}].profile", profile, fetch)
            except SpecError as error:
                yield from error.problems


def _of_house_style(spec: Spec, fetch: Fetch) -> Iterator[Problem]:
    for part in ("logo", "stylesheet", "cover"):
        if not (file := getattr(spec.project, part)):
            continue
        from pipespec.spec.reading import house_style

        key = f"project.{part}"
        try:
            data = fetched(spec, key, file, LARGEST_LOGO if part == "logo" else house_style.LARGEST, fetch)
            if refusal := wrong_type(part, file, data):
                yield spec.source.problem(key, str(refusal), refusal.remedy)
            elif part != "logo":
                vetted = house_style.cover if part == "cover" else house_style.stylesheet
                spec.house_style[part] = vetted(file, decode(data))
        except SpecError as error:
            yield from error.problems


def carried(spec: Spec) -> str:
    """The kind of fluid, as a rulebook's scope names it."""
    if spec.fluid.kind != "gas":
        return "liquid"
    composition = getattr(spec.fluid, "composition", None)
    return "hydrogen" if composition and composition.fractions.get("hydrogen", 0.0) > HYDROGEN_FROM else "gas"


def _bind_code(spec: Spec, sound: set[str], fetch: Fetch) -> None:
    def text_of(name: str) -> str:
        return decode(fetched(spec, "code.file", name, LARGEST_SPEC, fetch))

    code = spec.code
    book = built_in(code.standard) if code.standard else load_rulebook(str(code.file), text_of)
    code.bind(book, carried(spec) if "fluid" in sound else "gas")


def attach(spec: Spec, sound: set[str], fetch: Fetch, context: Context) -> Iterator[Problem]:
    """Read the files that the sound sections name, and tell what is wrong in them."""
    if "code" in sound:
        try:
            _bind_code(spec, sound, fetch)
        except SpecError as error:
            sound.remove("code")
            yield from error.problems
    if "route" in sound and (profile := spec.route.profile):
        try:
            spec.route._survey = _survey(spec, KEY, profile, fetch)
        except SpecError as error:
            sound.remove("route")
            yield from error.problems
    if {"existing", "route"} <= sound and spec.existing and (asked := spec.existing.anomalies):
        from pipespec.spec.reading.anomalies import read_features

        try:
            data = fetched(spec, ANOMALIES, asked.file, LARGEST_TABLE, fetch)
            spec._features, unused = read_features(data, asked, context, spec.route.extent)
            spec.unused.append(unused)
        except SpecError as error:
            yield from error.problems
    if "network" in sound and spec.network and (problems := [*_of_network(spec, sound, fetch, context)]):
        sound.remove("network")
        yield from problems
    if "project" in sound:
        yield from _of_house_style(spec, fetch)
    for key, model in _LISTS.items():
        if key.partition(".")[0] in sound and (table := table_file(lookup(spec, key))):
            try:
                data = fetched(spec, key, table.file, LARGEST_SPEC, fetch)
                items, unused = numbered_items(model, data, table, key, context)
            except SpecError as error:
                yield from error.problems
                continue
            spec.lists[key] = tuple(item for _, item in items)
            spec.unused.append(unused)
