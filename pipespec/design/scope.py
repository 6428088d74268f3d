"""What bears on a design and goes unassessed, because the spec leaves it out or pipespec has no method for it."""

from collections.abc import Iterator, Sequence

from pipespec.design.fluids.medium import Medium
from pipespec.design.pipe.checks import least_cover
from pipespec.design.whole.brief import MINIMUM_FLOW
from pipespec.design.whole.model import Design
from pipespec.record.checks import Gap
from pipespec.spec.model import Spec

# Elevations are seldom known better than this.
_SEA_LEVEL = -1.0


def _of_the_line(spec: Spec, design: Design) -> Iterator[Gap]:
    medium, route, corrosion = design.brief.medium, design.line.route, spec.corrosion
    if medium.surges and not spec.surge:
        yield Gap("surge", "surge" if medium.fills_pipe and spec.code.rules.rates_pipe else None)
    if not spec.code.rules.rates_pipe:
        yield Gap("corrosion")
    elif design.brief.grade.plastic:
        yield Gap("plastic")
    elif not medium.corrosion_known:
        yield Gap("corrosion.internal")
        yield from [] if corrosion else [Gap("corrosion.external", "corrosion.external")]
    elif not corrosion:
        yield Gap("corrosion", "corrosion")
    elif not corrosion.inside:
        yield Gap("corrosion.internal", "corrosion.internal")
    elif not corrosion.external:
        yield Gap("corrosion.external", "corrosion.external")
    if spec.hydrates and spec.thermal and not spec.shutdown:
        yield Gap("shutdown", "shutdown")
    if (
        spec.thermal
        and spec.demand.min_flow
        and all(duty.case != MINIMUM_FLOW for duty in design.brief.duties)
    ):
        yield Gap("min_flow", "cases")
    if not spec.thermal:
        yield Gap("thermal", "thermal")
    surveyed = spec.route.survey and spec.route.survey.has_elevations
    from_sea_level = surveyed or "route.start_elevation" in spec.source.lines
    if not spec.subsea and from_sea_level and route.elevation.min() < _SEA_LEVEL:
        yield Gap("subsea", "subsea")
    if any(zone.stretch.makeup.cover is None and least_cover(zone) for zone in design.zones):
        yield Gap("route.cover", "route.cover")
    if not design.flows:
        yield Gap("no_flow")


def unassessed(spec: Spec, medium: Medium, design: Design | None, topics: Sequence[str]) -> Iterator[Gap]:
    """`topics` names those that were assessed. A station alone has no design."""
    if medium.gas_and_water[0] and "hydrates" not in topics:
        yield Gap("hydrates", "hydrates")
    yield from _of_the_line(spec, design) if design else [Gap("station.corrosion")]
