"""A station with no line before it."""

from pipespec.chapters import appendices
from pipespec.chapters.compliance import settle_compliance, write_relied_on
from pipespec.chapters.economics.chapter import write_economics
from pipespec.chapters.fluids.choice import service_of
from pipespec.chapters.hydrates.chapter import write_hydrates
from pipespec.chapters.hydraulics.chapter import record_inlet
from pipespec.chapters.sheet import Sheet
from pipespec.chapters.station.chapter import write_station
from pipespec.chapters.suitability import write_suitability
from pipespec.chapters.summary import write_scope
from pipespec.design import suitability
from pipespec.design.economics.estimate import Estimate
from pipespec.design.economics.plant import Plant, pricing_of
from pipespec.design.fluids.medium import Medium
from pipespec.design.fluids.moisture import hydrates_asked
from pipespec.design.hydrates.exposure import Exposure, exposure_alone
from pipespec.design.scope import unassessed
from pipespec.design.station.design import StationDesign, alone
from pipespec.design.station.layout import materials as station_materials


def write_alone(sheet: Sheet, medium: Medium) -> None:
    spec = sheet.spec
    station = alone(spec, medium)
    record_inlet(sheet, station.conditions.arrivals[0].pressure)
    service_of(medium).write_fluid(sheet, ())
    write_station(sheet, None, station)
    suited = suitability.of_station(suitability.service_of(spec, medium), station)
    assessed: dict[str, StationDesign | Exposure | suitability.Suitability] = {"station": station}
    uses = [*station.costs(1)]
    if wet := hydrates_asked(spec.hydrates, medium, spec.conditions.resolved):
        assessed["hydrates"] = exposure = exposure_alone(wet, spec.conditions.resolved, station)
        write_hydrates(sheet, None, exposure)
        uses += exposure.costs(1)
    assessed["suitability"] = suited
    write_suitability(sheet, None, suited)
    settle_compliance(sheet, suited, lambda: [text for each in assessed.values() for text in each.relies()])
    if not all(each.routine for each in sheet.results.comply().provisions):
        sheet.chapter("safeguards", title="safeguards.relies")
        write_relied_on(sheet)
    if asked := spec.economics:
        plant = Plant(station_materials(station), medium, station.conditions.arrivals[0].flow, uses)
        write_economics(sheet, Estimate(pricing_of(spec, asked), plant), "station.standard_flow")
    appendices.write_materials(sheet, station_materials(station))
    sheet.results.headline[:0] = ["station.standard_flow", "station.lowest_pressure"]
    gaps = (gap for each in assessed.values() for gap in each.gaps())
    write_scope(sheet, assessed, [*unassessed(spec, medium, None, list(assessed)), *gaps])
