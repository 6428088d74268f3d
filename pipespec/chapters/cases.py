"""The chapter on the operating cases."""

from pipespec.chapters.fluids.choice import service_of
from pipespec.chapters.hydraulics.layout import shown_flow
from pipespec.chapters.sheet import Sheet, table
from pipespec.design.boosting import machines_of
from pipespec.design.line.checks import fastest
from pipespec.design.whole.model import Design
from pipespec.record.text import Text


def _products(sheet: Sheet, design: Design) -> None:
    if not any(duty.medium for duty in design.brief.duties):
        return
    rows = []
    for index, profile in enumerate(design.profiles):
        fluid, medium = (
            (profile.duty.medium and sheet.spec.cases[index - 1].fluid) or sheet.spec.fluid,
            profile.line.medium,
        )
        at, inlet = (profile.pressure[:1], profile.temperature[:1]), profile.entering
        own = (
            inlet.density[0],
            inlet.viscosity[0],
            medium.boiling_pressure(at[1])[0],
            medium.bulk_modulus(*at)[0],
        )
        rows.append((profile.duty.case, fluid.name or Text(f"word.{fluid.kind}"), *map(float, own)))
        sheet.warn(
            *(
                Text("cases.of", case=profile.duty.case, text=each)
                for each in medium.warnings(
                    profile.valid(profile.pressure), profile.valid(profile.temperature)
                )
                if profile.duty.medium and profile.complete
            )
        )
    heads = (
        "word.case",
        "fluid.title",
        "fluid.density",
        "fluid.viscosity",
        "fluid.vapour_pressure",
        "fluid.bulk_modulus",
    )
    sheet.say("cases.products_method")
    sheet.add(table("cases.products", heads, rows))


def write_cases(sheet: Sheet, design: Design) -> None:
    service = service_of(design.brief.medium)
    flow, size = shown_flow(sheet, service)
    sheet.chapter("cases")
    sheet.say("cases.method")
    duties, outcomes, ids = [], [], []
    for index, profile in enumerate(design.profiles):
        duty = profile.duty
        found = {
            "hydraulics.outlet_pressure": profile.outlet_pressure,
            "hydraulics.outlet_temperature": profile.valid(profile.temperature)[-1],
            "hydraulics.highest_velocity": fastest(profile).velocity,
        }
        if "fluid.base_density" in sheet:
            found["hydraulics.line_pack"] = profile.stored_mass / sheet["fluid.base_density"].value
        if sheet.spec.boosting:
            power = sum(each.power for each in machines_of(profile))
            found["boosting.power"] = power if profile.complete else float("nan")
        asked = {
            service.flow_id: duty.flow / duty.medium.mass_per_volume if duty.medium else duty.flow * size,
            "hydraulics.inlet_pressure": duty.inlet_pressure,
        }
        for id, value in (asked | found).items():
            inputs, uses = (
                [f"cases[{index - 1}]"] if index else ["supply", "demand"],
                [id] if id in sheet else [],
            )
            with sheet.under_air(0.0 if id in asked else profile.line.grid.air_change[-1]):
                sheet.value(f"{id}[{duty.case}]", value, "case", inputs=inputs, uses=uses)
        duties.append(
            (
                duty.case,
                *asked.values(),
                duty.inlet_temperature,
                profile.shown_delivery,
                duty.ambient_temperature,
            )
        )
        outcomes.append((duty.case, *(found | {"hydraulics.outlet_pressure": profile.shown_outlet}).values()))
        ids = list(found)
    heads = (
        "word.case",
        flow,
        "hydraulics.inlet_pressure",
        "hydraulics.inlet_temperature",
        "delivery.min_pressure",
    )
    _products(sheet, design)
    sheet.add(table("cases.duties", (*heads, "thermal.ambient_temperature"), duties))
    sheet.add(table("cases.outcomes", ("word.case", *ids), outcomes))
    sheet.conclude((), Text("cases.finding", names=tuple(duty.case for duty in design.brief.duties)))
