"""From a spec to its record: design first, then each topic's write-up in the order of the report."""

from functools import partial
from typing import TYPE_CHECKING

from pipespec.chapters import appendices, basis
from pipespec.chapters.compliance import settle_compliance, write_matrix, write_relied_on
from pipespec.chapters.fluids.choice import service_of
from pipespec.chapters.hydraulics.chapter import record_inlet
from pipespec.chapters.margins import real_margins, weight
from pipespec.chapters.route import write_route
from pipespec.chapters.sheet import Sheet
from pipespec.chapters.sizing import write_sizing
from pipespec.chapters.summary import write_scope, write_summary
from pipespec.chapters.units import preferences
from pipespec.design.fluids.choice import medium_of
from pipespec.design.scope import unassessed
from pipespec.design.search.sizes import Progress, Search, search
from pipespec.design.whole.brief import brief_of
from pipespec.design.whole.model import Design
from pipespec.record.model import Results
from pipespec.spec.model import Spec
from pipespec.spec.translation import in_its_language
from pipespec.topics import topics_of

if TYPE_CHECKING:
    from pipespec.design.economics.estimate import Estimate
    from pipespec.design.network.design import NetworkDesign


class Designer:
    """Designs and prices a spec's line, and writes nothing."""

    def __init__(self, spec: Spec) -> None:
        self.spec, self.medium = spec, medium_of(spec)
        self.topics = topics_of(spec, self.medium)

    def estimate(self, design: Design) -> "Estimate":
        from pipespec.design.economics.estimate import estimate_of
        from pipespec.design.economics.plant import pricing_of

        assert self.spec.economics
        return estimate_of(pricing_of(self.spec, self.spec.economics), design)

    def search(self, progress: Progress | None = None) -> Search:
        cost = (lambda design: self.estimate(design).rank) if self.spec.economics else None
        if found := search(brief_of(self.spec, self.medium), self.topics, cost, progress):
            return found
        raise self.spec.refuse(
            "pipe.wall", "no candidate size is made with this wall", "write auto, or another wall"
        )


def _line(sheet: Sheet, designer: Designer, found: Search) -> None:
    spec, service, design, estimate = sheet.spec, service_of(designer.medium), found.chosen, designer.estimate
    sheet.air_along = lambda at: float(design.line.route.air_change(at))
    basis.warn_of_unusual(sheet)
    duty = design.profile.duty
    record_inlet(sheet, duty.inlet_pressure, delivers=design.profile.complete, on_curve=duty.on_curve)
    service.write_fluid(sheet, design.profiles)
    write_route(sheet, design.line.route)
    write_sizing(sheet, found, service)
    for topic in designer.topics:
        topic.write(sheet, design)
    suited = next(topic for topic in designer.topics if topic.name == "suitability").of(design)
    settle_compliance(sheet, suited, lambda: design.relied_on)
    rated = spec.code.rules.rates_pipe
    if not rated and design.relied_on:
        sheet.chapter("safeguards", title="safeguards.relies")
        write_relied_on(sheet)
    if spec.economics:
        from pipespec.chapters.economics.chapter import write_economics
        from pipespec.chapters.economics.optimum import write_optimum

        optimum = partial(write_optimum, sheet, found, estimate)
        priced = estimate(design) if design.flows else None
        write_economics(sheet, priced, service.flow_id, optimum if found.searched else None)
    if spec.economics or (rated and not spec.existing):
        appendices.write_materials(sheet, design.materials)
    appendices.write_profile(sheet, design)
    write_summary(sheet, service, design)
    names = [topic.name for topic in designer.topics]
    write_scope(sheet, names, [*unassessed(spec, designer.medium, design, names), *design.gaps])


def resolve(
    spec: Spec, progress: Progress | None = None, found: "Search | NetworkDesign | None" = None
) -> Results:
    """`found` is the design, if that is already made."""
    with in_its_language(spec.source.text):
        return _resolved(spec, progress, found)


def _resolved(spec: Spec, progress: Progress | None, found: "Search | NetworkDesign | None") -> Results:
    sheet, level, criteria = basis.start(spec), not spec.network, set[str]()
    if spec.has_line:
        designer = Designer(spec)
        found = found if isinstance(found, Search) else designer.search(progress)
        _line(sheet, designer, found)
        level = not found.chosen.line.grid.air_change.any()
        criteria = {zone.criterion for zone in found.chosen.run.governing}
    elif spec.network:
        from pipespec.networked import write_network

        write_network(sheet, None if isinstance(found, Search) else found)
    else:
        from pipespec.alone import write_alone

        write_alone(sheet, medium_of(spec))
    write_matrix(sheet)
    basis.apply_waivers(sheet)
    basis.limit_house_style(sheet)
    results = sheet.results
    results.warnings.sort(key=weight)
    results.margins = real_margins(spec, results, criteria)
    results.preferences = preferences(spec, one_atmosphere=level)
    return results
