"""The chapter on surge."""

from collections.abc import Iterator

import numpy as np

from pipespec.chapters.hydraulics.profile_views import thinned
from pipespec.chapters.sheet import Sheet, column, table
from pipespec.data.references import IEC_60534, WYLIE
from pipespec.design.line.reaches import Acoustics
from pipespec.design.line.transient import FULL_LIFT, GRID_TOLERANCE, TIME_TOLERANCE, Transient
from pipespec.design.surge import Surges
from pipespec.design.whole.model import Design
from pipespec.design.whole.surging import CV, Surged
from pipespec.methods import liquid
from pipespec.record.blocks import Block, Figure, Panel
from pipespec.record.checks import worst_of_each
from pipespec.record.text import Quantity, Text, chainage
from pipespec.spec.fields import AUTO
from pipespec.spec.model import lookup

_USES = ("hydraulics.outlet_pressure", "pipe.wall")


def _how(found: Transient) -> Text:
    event, time = found.event, Quantity(found.event.time, "time")
    if not event.time:
        return Text("event.at_once")
    if event.kind == "station_trip":
        return Text("event.runs_down", time=time)
    law = "evenly" if event.law is None else event.law if isinstance(event.law, str) else "table"
    return Text("event.closes", time=time, law=Text(f"characteristic.{law}"))


def _events(sheet: Sheet, found: Surges, surged: Surged) -> None:
    duty, asked = found.design.profile.duty, found.asked
    sheet.heading("surge.events")
    sheet.say(
        "surge.on_curve" if duty.pumps and duty.source else "surge.held_inlet",
        ("surge.curved_stations" if duty.pumps else "surge.held_stations")
        if found.design.line.boosters
        else None,
        "surge.discharges" if asked.characteristic else None,
        "surge.held_outlet" if asked.events else None,
        "surge.usual_curve"
        if not duty.pumps and any(each.event.station is not None for each in surged.every)
        else None,
        "surge.taps" if duty.taps else None,
    )
    if not asked.closing_time:
        sheet.assume("surge.at_once")
    elif asked.closing_time == AUTO:
        sheet.value(
            "surge.closing_time", surged.events[0][0].event.time, "fastest", inputs=["surge"], uses=_USES
        )
        sheet.headline("surge.closing_time")
    if AUTO in (asked.closing_time, *(each.closing_time for each in asked.events)):
        sheet.say("surge.found_time")
        sheet.warn(*(Text("surge.no_time", event=each.name) for each in surged.slowest))
    named = [(each.event.name, *[each.profile.duty.case] * bool(duty.case)) for each in surged.every]
    first = ("surge.event", *["word.case"] * bool(duty.case))
    rows = []
    for name, each in zip(named, surged.every, strict=True):
        distance, low = each.profile.line.grid.distance, found.lowest(each)
        rows.append(
            (
                *name,
                _how(each),
                float(each.gauge.max()),
                float(distance[each.gauge.argmax()]),
                low.demand,
                low.chainage,
            )
        )
    heads = (*first, "surge.how", "short.peak", "short.at", "short.trough", "short.at")
    sheet.add(table("surge.table", heads, rows, surged.every.index(found.governing)))
    sheet.say(
        Text("surge.rule", grid=Quantity(GRID_TOLERANCE, "percent"), time=Quantity(TIME_TOLERANCE, "percent"))
    )
    used = [
        (*name, each.reaches, each.step, each.duration, round(each.change, 4))
        for name, each in zip(named, surged.every, strict=True)
    ]
    sheet.add(
        table(
            "surge.grids",
            (*first, "surge.reaches", "surge.time_step", "surge.duration", "surge.change"),
            used,
        )
    )
    for each in found.unsettled:
        sheet.warn(Text("surge.unconverged" if each.settled else "surge.unsettled", event=each.event.name))


def _figures(found: Surges) -> Iterator[Block]:
    grid, worst = found.design.line.grid, found.governing
    high = np.max([each.gauge for each in found.transients], axis=0)
    low = np.min([each.low for each in found.transients], axis=0) - grid.air
    series = (
        thinned(Text("short.peak"), grid.distance, high),
        thinned(Text("short.trough"), grid.distance, low),
        thinned(
            Text("hydraulics.flowing"), grid.distance, found.design.profile.pressure - grid.air, "reference"
        ),
        thinned(Text("surge.limit"), grid.distance, found.allowance * found.allowed, "limit"),
    )
    axis = column("word.pressure", "gauge")
    yield Figure(Text("surge.envelopes"), column("word.chainage"), (Panel(axis, series, 1.15),))
    node = found.tightest(worst)
    trace = worst.trace(node) - grid.air[node]
    time = np.linspace(0.0, worst.duration, len(trace))
    limit = thinned(
        Text("surge.limit"), time[[0, -1]], np.full(2, found.allowance * found.allowed[node]), "limit"
    )
    caption = Text("surge.trace", at=chainage(grid.distance[node]), event=worst.event.name)
    yield Figure(caption, column("surge.time"), (Panel(axis, (thinned(None, time, trace), limit), 0.8),))


def _results(sheet: Sheet, found: Surges) -> None:
    worst, grid = found.governing, found.design.line.grid
    sheet.heading("surge.results")
    sheet.add(lambda: _figures(found))
    peak, low = (
        max(float(each.gauge.max()) for each in found.transients),
        min(float(each.low.min()) for each in found.transients),
    )
    node = found.tightest(worst)
    values = {
        "peak_pressure": peak,
        "lowest_pressure": low,
        "chainage": grid.distance[node],
        "governing_pressure": worst.gauge[node],
    }
    for name, value in values.items():
        sheet.value(f"surge.{name}", value, "transient", inputs=["surge"], uses=_USES)
    for name, value in {
        "reaches": worst.reaches,
        "time_step": worst.step,
        "duration": worst.duration,
    }.items():
        sheet.value(f"surge.{name}", value, "transient", inputs=["surge"])
    own = sheet.value(
        "surge.design_pressure", found.allowed[node], "surge_basis", uses=["pipe.design_pressure"]
    )
    sheet.listing("surge.extremes", *(f"surge.{name}" for name in values), own.id)
    sheet.step("surge.limit", found.allowance * own, found.clause)
    sheet.say(
        "surge.stated_design"
        if sheet.spec.code.design_pressure
        else Text("surge.designed_for", factor=Quantity(found.allowance, "number"))
    )
    sheet.headline("surge.peak_pressure")


def _relief(sheet: Sheet, found: Surges, surged: Surged) -> None:
    if not (relief := surged.relief):
        return
    sheet.heading("item.surge_relief")
    sheet.warn(*[Text("surge.idle_relief")] * (not found.relief_flow))
    sheet.say(
        Text("surge.relief_method", at=chainage(relief.chainage), lift=Quantity(FULL_LIFT - 1, "percent")),
        cite=[IEC_60534.cite()],
    )
    for name, value in {"set_pressure": relief.set_pressure, "cv": relief.coefficient / CV}.items():
        key = f"surge.relief.{name}"
        sheet.value(
            key, value, f"relief_{name}" if lookup(sheet.spec, key) == AUTO else "stated", inputs=[key]
        )
    sheet.setting("surge.relief.fl")
    # Of the case in which the valve has the minimum drop to drive its flow.
    profile = min((each.profile for each in surged.every), key=relief.drop)
    sheet.value(
        "surge.relief.choking_pressure", relief.choking_pressure(profile), "relief_choking", inputs=["fluid"]
    )
    uses = ["surge.relief.set_pressure", "surge.relief.choking_pressure"]
    sheet.value(
        "surge.relief.drop", relief.drop(profile), "relief_drop", inputs=["surge.relief.fl"], uses=uses
    )
    for name, value in {"flow": found.relief_flow, "volume": found.relieved_volume}.items():
        sheet.value(
            f"surge.relief.{name}", value, "transient", uses=["surge.relief.set_pressure", "surge.relief.cv"]
        )
    listed = ("set_pressure", "cv", "choking_pressure", "drop", "flow", "volume")
    sheet.listing("item.surge_relief", *(f"surge.relief.{name}" for name in listed))


def _by_hand(sheet: Sheet, found: Surges, surged: Surged) -> None:
    outlet = surged.events[0][0]
    profile, line = outlet.profile, outlet.profile.line
    sheet.heading("surge.by_hand")
    sheet.say("surge.by_hand_method")
    # A station that is bypassed reflects no wave.
    lifting = [
        cell for cell in line.grid.station_cells if profile.pressure[cell + 1] > profile.pressure[cell]
    ]
    at_outlet = {
        "density": profile.leaving.density[-1],
        "velocity": profile.leaving.velocity[-1],
        "bore": line.pipes[-1].bore,
        "wall": line.pipes[-1].wall,
        "run": line.route.end - max([line.route.start, *line.grid.distance[lifting]]),
        "flowing": round(profile.outlet_pressure - line.grid.air[-1]),
    }
    density, velocity, bore, wall, run, flowing = (
        sheet.value(f"surge.{name}", value, "solver", uses=_USES) for name, value in at_outlet.items()
    )
    if found.asked.wave_speed:
        speed = sheet.value("surge.wave_speed", found.asked.wave_speed, "stated", inputs=["surge.wave_speed"])
    else:
        if sheet.spec.fluid.kind == "liquid":
            stiffness = sheet.given("fluid.bulk_modulus")
        else:
            stiffness = sheet.value(
                "surge.bulk_modulus",
                Acoustics(profile).bulk_modulus[-1],
                "equation_of_state",
                uses=[density.id],
            )
        speed = sheet.step("surge.wave_speed", liquid.wave_speed(stiffness, density, bore, wall))
    critical = sheet.step("surge.critical_time", liquid.critical_time(run, speed))
    rise = sheet.step("surge.rise", liquid.joukowsky(density, speed, velocity))
    if outlet.event.time > critical.value:
        sheet.say("surge.slow")
        closing = (
            sheet["surge.closing_time"]
            if "surge.closing_time" in sheet
            else sheet.given("surge.closing_time")
        )
        rise = sheet.step("surge.slow_rise", rise * critical / closing)
    sheet.step("surge.hand_peak", flowing + rise)
    sheet.say(Text("surge.against_hand", value=Quantity(float(outlet.gauge[-1]), "gauge")))


def write_surge(sheet: Sheet, design: Design, found: Surges) -> None:
    sheet.chapter("surge", "surge")
    sheet.say(Text("surge.method", share=Quantity(found.allowance, "percent")), cite=[WYLIE.cite()])
    checks = worst_of_each(found.checks())
    if not (surged := design.surged):
        sheet.conclude(checks)
        return
    _events(sheet, found, surged)
    _results(sheet, found)
    _relief(sheet, found, surged)
    _by_hand(sheet, found, surged)
    blanks = sheet.blanks("surge", "peak_pressure", "lowest_pressure", "chainage")
    sheet.conclude(checks, Text("surge.finding", event=found.governing.event.name, **blanks))
