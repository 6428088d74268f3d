"""A station with no line before it."""

from pipespec.stages import appendices
from pipespec.stages.economics.chapter import write_economics
from pipespec.stages.economics.estimate import Estimate
from pipespec.stages.economics.plant import Plant
from pipespec.stages.gas.fluid_chapter import write_gas
from pipespec.stages.gas.service import GasService
from pipespec.stages.hydraulics.chapter import record_inlet
from pipespec.stages.integrity.hydrate_chapter import write_hydrates
from pipespec.stages.integrity.hydrates import exposure_alone
from pipespec.stages.service import Service
from pipespec.stages.sheet import Sheet
from pipespec.stages.station.chapter import write_station
from pipespec.stages.station.design import alone
from pipespec.stages.station.layout import materials as station_materials


def write_alone(sheet: Sheet, service: Service) -> None:
    assert isinstance(service, GasService)
    station = alone(sheet.spec, service.medium)
    record_inlet(sheet, station.conditions.arrivals[0].pressure)
    write_gas(sheet, service.medium, None)
    write_station(sheet, station)
    if sheet.spec.hydrates:
        write_hydrates(sheet, exposure_alone(station), None)
    if asked := sheet.spec.economics:
        plant = Plant(station_materials(station), service.medium, station.conditions.arrivals[0].flow)
        write_economics(sheet, Estimate(sheet.spec, asked, plant), "station.standard_flow")
    appendices.write_materials(sheet, station_materials(station))
    sheet.results.headline[:0] = ["station.standard_flow", "station.lowest_pressure"]
