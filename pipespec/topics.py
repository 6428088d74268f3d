"""Every topic, declared once: when it applies, what it finds, its checks, materials, cost and chapter.

A declaration imports its topic only once it knows that the spec needs it.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from pipespec.chapters.burial import write_burial
from pipespec.chapters.hydraulics.chapter import write_hydraulics
from pipespec.chapters.operation import write_operation
from pipespec.chapters.ordering import write_ordering
from pipespec.chapters.pipe.construction import write_construction, write_untested
from pipespec.chapters.pipe.wall import record_unrated, write_wall
from pipespec.chapters.safeguards import write_safeguards
from pipespec.chapters.sheet import Sheet
from pipespec.chapters.suitability import write_suitability
from pipespec.design.burial.assessment import Ground
from pipespec.design.fluids.choice import moisture_of, products_of, with_liquids
from pipespec.design.fluids.gas import GasMedium
from pipespec.design.fluids.medium import Medium
from pipespec.design.fluids.moisture import hydrates_asked
from pipespec.design.operation import Operation
from pipespec.design.ordering import Ordering
from pipespec.design.pipe.materials import Material
from pipespec.design.safeguards import Safeguards
from pipespec.design.suitability import Suitability, of_line, service_of
from pipespec.design.testing import Tests
from pipespec.design.whole.brief import coat_unknown
from pipespec.design.whole.model import Assessment, Design, Found, line_materials
from pipespec.spec.model import Spec
from pipespec.spec.sections.liquids import Liquids


@dataclass(frozen=True, kw_only=True)
class Topic(Assessment[Found]):
    chapter: Callable[[Sheet, Design, Found], None]

    def write(self, sheet: Sheet, design: Design) -> None:
        self.chapter(sheet, design, self.of(design))


def _of_the_line(
    name: str,
    *chapters: Callable[[Sheet, Design], None],
    materials: Callable[[Design], Iterable[Material]] | None = None,
) -> Topic[Design]:
    """A topic that the solve itself settles, so that the design is all that there is to find."""

    def write(sheet: Sheet, design: Design, _: Design) -> None:
        for chapter in chapters:
            chapter(sheet, design)

    return Topic(name=name, assess=lambda design: design, materials=materials, chapter=write)


def _hydraulics(spec: Spec, medium: Medium) -> Topic[Design]:
    return _of_the_line("hydraulics", write_hydraulics)


def _thermal(spec: Spec, medium: Medium) -> Topic[Design] | None:
    if not spec.thermal:
        return None
    from pipespec.chapters.thermal import write_thermal

    return _of_the_line("thermal", write_thermal)


def _least_flow(spec: Spec, medium: Medium) -> float | None:
    return medium.mass_flow(spec.demand.min_flow) if spec.demand.min_flow else None


def _liquids(spec: Spec, medium: Medium) -> Topic[Any] | None:
    if not medium.two_phase:
        return None
    from pipespec.chapters.liquids import write_liquids
    from pipespec.design.liquids import Receiving

    return Topic[Receiving](
        name="liquids",
        assess=partial(Receiving, spec.liquids or Liquids.model_validate({}), _least_flow(spec, medium)),
        checks=Receiving.checks,
        gaps=Receiving.gaps,
        relies=Receiving.relies,
        chapter=write_liquids,
    )


def _boosting(spec: Spec, medium: Medium) -> Topic[Any] | None:
    if not (asked := spec.boosting):
        return None
    from pipespec.chapters.boosting.chapter import write_boosting
    from pipespec.design.boosting import Stations

    return Topic[Stations](
        name="boosting",
        assess=partial(Stations, asked, spec.driver),
        checks=Stations.checks,
        materials=Stations.materials,
        costs=Stations.costs,
        gaps=Stations.gaps,
        relies=Stations.relies,
        chapter=write_boosting,
    )


def _cases(spec: Spec, medium: Medium) -> Topic[Design] | None:
    if not (spec.cases or (spec.has_line and spec.thermal and spec.demand.min_flow)):
        return None
    from pipespec.chapters.cases import write_cases

    return _of_the_line("cases", write_cases)


def _is_steel_line(spec: Spec) -> bool:
    return spec.has_line and spec.code.rules.rates_pipe and not spec.pipe.grades[0].plastic


def _pipe(spec: Spec, medium: Medium) -> Topic[Design]:
    if not spec.code.rules.rates_pipe:
        return _of_the_line("pipe", record_unrated, materials=line_materials)
    if spec.has_line and not _is_steel_line(spec):
        from pipespec.chapters.pipe.plastic import write_plastic

        return _of_the_line("pipe", write_plastic, materials=line_materials)
    return _of_the_line("pipe", write_wall, materials=line_materials)


def _testing(spec: Spec, medium: Medium) -> Topic[Any] | None:
    if spec.existing or not _is_steel_line(spec):
        return None
    if not spec.code.rules.tests_steel:
        return _of_the_line("maop", write_untested)
    return Topic[Tests](
        name="testing",
        assess=partial(Tests, spec.testing),
        checks=Tests.checks,
        gaps=Tests.gaps,
        relies=Tests.relies,
        chapter=write_construction,
    )


def _existing(spec: Spec, medium: Medium) -> Topic[Any] | None:
    if not (records := spec.existing):
        return None
    from pipespec.chapters.existing.chapter import write_existing
    from pipespec.design.existing import InService

    return Topic[InService](
        name="existing",
        assess=partial(InService, records, spec.features, spec.pipe.model_fields_set),
        checks=InService.checks,
        gaps=InService.gaps,
        relies=InService.relies,
        limits=InService.limits,
        chapter=write_existing,
    )


def _burial(spec: Spec, medium: Medium) -> Topic[Ground] | None:
    if not _is_steel_line(spec):
        return None
    return Topic(
        name="burial",
        assess=lambda design: Ground(spec.burial, design.system),
        limits=Ground.limits,
        checks=Ground.checks,
        materials=Ground.materials,
        choices=Ground.choices,
        gaps=Ground.gaps,
        relies=Ground.relies,
        chapter=write_burial,
    )


def _ordering(spec: Spec, medium: Medium) -> Topic[Ordering] | None:
    if not _is_steel_line(spec):
        return None
    taps, suitability = (*spec.route.offtakes, *spec.route.injections), _suitability(spec, medium)

    def assess(design: Design) -> Ordering:
        found = suitability.of(design)
        return Ordering(spec.pipe, taps, design.system, None if found.service.h2s is None else found.sour)

    return Topic(
        name="ordering",
        assess=assess,
        checks=Ordering.checks,
        gaps=Ordering.gaps,
        relies=Ordering.relies,
        limits=Ordering.limits,
        chapter=write_ordering,
    )


def _operation(spec: Spec, medium: Medium) -> Topic[Operation] | None:
    if not (spec.has_line and spec.code.rules.rates_pipe):
        return None
    return Topic(
        name="operation",
        assess=partial(
            Operation, spec.blowdown if spec.fluid.kind == "gas" and not medium.is_liquid else None
        ),
        checks=Operation.checks,
        choices=Operation.choices,
        gaps=Operation.gaps,
        chapter=write_operation,
    )


def _fracture(spec: Spec, medium: Medium) -> Topic[Any] | None:
    if not (
        spec.code.rules.rates_pipe
        and spec.knows_toughness
        and any(each.needs_arrest for each in (medium, *products_of(spec).values()))
    ):
        return None
    from pipespec.chapters.fracture import write_fracture
    from pipespec.design.fracture import Fractures, fractures

    return Topic[Fractures](
        name="fracture",
        assess=fractures,
        checks=Fractures.checks,
        gaps=Fractures.gaps,
        relies=Fractures.relies,
        chapter=write_fracture,
    )


def _surge(spec: Spec, medium: Medium) -> Topic[Any] | None:
    if not (asked := spec.surge):
        return None
    from pipespec.chapters.surge import write_surge
    from pipespec.design.surge import Surges

    return Topic[Surges](
        name="surge",
        assess=partial(Surges, asked),
        checks=Surges.checks,
        materials=Surges.materials,
        choices=Surges.choices,
        gaps=Surges.gaps,
        relies=Surges.relies,
        chapter=write_surge,
    )


def _subsea(spec: Spec, medium: Medium) -> Topic[Any] | None:
    if not spec.subsea:
        return None
    from pipespec.chapters.subsea import write_subsea
    from pipespec.design import subsea

    # With cathodic protection, that topic lists the coating.
    listed = spec.corrosion and spec.corrosion.external
    return Topic[subsea.Seabed](
        name="subsea",
        assess=partial(subsea.on_seabed, coat_unknown=coat_unknown(spec)),
        checks=subsea.subsea_checks,
        materials=partial(subsea.subsea_materials, with_coating=not listed),
        choices=subsea.subsea_choices,
        gaps=subsea.subsea_gaps,
        relies=subsea.subsea_relies,
        limits=subsea.subsea_limits,
        chapter=write_subsea,
    )


def _station(spec: Spec, medium: Medium) -> Topic[Any] | None:
    if not spec.station:
        return None
    from pipespec.chapters.station.chapter import write_station
    from pipespec.design.station.conditions import site_of
    from pipespec.design.station.design import StationDesign, at_end
    from pipespec.design.station.layout import materials

    return Topic[StationDesign](
        name="station",
        assess=partial(at_end, site_of(spec, spec.station, medium)),
        checks=StationDesign.checks,
        materials=materials,
        costs=StationDesign.costs,
        choices=StationDesign.choices,
        gaps=StationDesign.gaps,
        relies=StationDesign.relies,
        chapter=write_station,
    )


def _hydrates(spec: Spec, medium: Medium) -> Topic[Any] | None:
    if not (asked := hydrates_asked(spec.hydrates, medium, spec.conditions.resolved)):
        return None
    from pipespec.chapters.hydrates.chapter import write_hydrates
    from pipespec.design.hydrates.exposure import Exposure, exposure

    station, conditions = _station(spec, medium), spec.conditions.resolved
    return Topic[Exposure](
        name="hydrates",
        assess=lambda design: exposure(asked, conditions, design, station.of(design) if station else None),
        checks=Exposure.checks,
        costs=Exposure.costs,
        choices=Exposure.choices,
        gaps=Exposure.gaps,
        relies=Exposure.relies,
        chapter=write_hydrates,
    )


def _shutdown(spec: Spec, medium: Medium) -> Topic[Any] | None:
    if not (asked := spec.shutdown):
        return None
    from pipespec.chapters.shutdown import write_shutdown
    from pipespec.design.shutdown import Stoppage

    hydrates = _hydrates(spec, medium)
    return Topic[Stoppage](
        name="shutdown",
        assess=lambda design: Stoppage(asked, design, hydrates.of(design) if hydrates else None),
        checks=Stoppage.checks,
        gaps=Stoppage.gaps,
        relies=Stoppage.relies,
        chapter=write_shutdown,
    )


def _corrosion(spec: Spec, medium: Medium) -> Topic[Any] | None:
    if not (asked := spec.corrosion):
        return None
    from pipespec.chapters.corrosion.chapter import write_corrosion
    from pipespec.design.corrosion.assessment import Corrodible

    return Topic[Corrodible](
        name="corrosion",
        assess=partial(Corrodible, asked),
        checks=Corrodible.checks,
        materials=Corrodible.materials,
        costs=Corrodible.costs,
        choices=Corrodible.choices,
        gaps=Corrodible.gaps,
        relies=Corrodible.relies,
        chapter=write_corrosion,
    )


def _suitability(spec: Spec, medium: Medium) -> Topic[Suitability]:
    service, station = service_of(spec, medium), _station(spec, medium)

    def assess(design: Design) -> Suitability:
        found = of_line(service, design, station.of(design) if station else None)
        if type(medium) is not GasMedium or medium.is_liquid or not moisture_of(spec, medium):
            return found
        from pipespec.design.liquids import sweeping

        return replace(
            found, sweeping=list(sweeping(with_liquids(spec, medium), design, _least_flow(spec, medium)))
        )

    return Topic(
        name="suitability",
        assess=assess,
        checks=Suitability.checks,
        gaps=Suitability.gaps,
        relies=Suitability.relies,
        chapter=write_suitability,
    )


def _safeguards(spec: Spec, medium: Medium) -> Topic[Safeguards] | None:
    if not spec.code.rules.rates_pipe:
        return None
    surge, station, suitability = _surge(spec, medium), _station(spec, medium), _suitability(spec, medium)

    def assess(design: Design) -> Safeguards:
        rating = station.of(design).conditions.highest if station else None
        return Safeguards(
            design,
            rating,
            suitability.of(design).sour_from,
            surge.of(design).rises if surge else {},
        )

    return Topic(
        name="safeguards",
        assess=assess,
        checks=Safeguards.checks,
        materials=Safeguards.materials,
        relies=Safeguards.relies,
        chapter=write_safeguards,
    )


# In the order of the report.
_TOPICS: tuple[Callable[[Spec, Medium], Topic[Any] | None], ...] = (
    _hydraulics,
    _thermal,
    _liquids,
    _boosting,
    _cases,
    _pipe,
    _testing,
    _existing,
    _burial,
    _ordering,
    _operation,
    _fracture,
    _surge,
    _subsea,
    _station,
    _hydrates,
    _shutdown,
    _corrosion,
    _suitability,
    _safeguards,
)


def topics_of(spec: Spec, medium: Medium) -> list[Topic[Any]]:
    return [topic for declare in _TOPICS if (topic := declare(spec, medium))]
