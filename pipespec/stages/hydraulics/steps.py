"""The steps at the inlet that every single-phase fluid shares."""

from pipespec.data.references import COLEBROOK
from pipespec.methods import friction
from pipespec.record.term import Term, Variable
from pipespec.record.text import Text
from pipespec.spec.fields import AUTO
from pipespec.stages.line.model import Profile
from pipespec.stages.sheet import Sheet

# What any solved pressure or flow rests on, besides the fluid and the other end's pressure.
SOLVER_INPUTS = (
    "route.segments",
    "route.zones",
    "hydraulics.method",
    "hydraulics.efficiency",
    "hydraulics.z",
    "pipe.roughness",
)
SOLVER_USES = ("pipe.inlet_bore", "fluid.density", "fluid.viscosity")


def mass_flow(sheet: Sheet, profile: Profile) -> Variable:
    id, flow = "hydraulics.mass_flow", profile.duty.flow
    if sheet.spec.demand.flow != AUTO:
        return sheet.value(id, flow, "stated", inputs=["demand.flow"])
    inputs = ("delivery.min_pressure", *SOLVER_INPUTS)
    return sheet.value(id, flow, "capacity", inputs=inputs, uses=("hydraulics.inlet_pressure", *SOLVER_USES))


def velocity_and_reynolds(sheet: Sheet) -> None:
    flow, bore = sheet["hydraulics.mass_flow"], sheet["pipe.inlet_bore"]
    sheet.step("hydraulics.inlet_velocity", friction.velocity(flow, sheet["fluid.density"], bore))
    sheet.step("hydraulics.reynolds", friction.reynolds(flow, bore, sheet["fluid.viscosity"]))


def darcy_factor(sheet: Sheet, profile: Profile) -> None:
    id, reynolds, bore = "hydraulics.friction_factor", sheet["hydraulics.reynolds"], sheet["pipe.inlet_bore"]
    roughness, along = sheet.given("pipe.roughness"), profile.valid(profile.cells.reynolds)
    if ((along > friction.LAMINAR_LIMIT) & (along < friction.TURBULENT_LIMIT)).any():
        sheet.warn(Text("hydraulics.transitional_warning"))
    if reynolds.value <= friction.LAMINAR_LIMIT:
        sheet.say("hydraulics.laminar")
        sheet.step(id, friction.laminar(reynolds))
        return
    solved = friction.colebrook(max(reynolds.value, friction.TURBULENT_LIMIT), roughness.value / bore.value)
    factor = sheet.value(
        "hydraulics.turbulent_factor", solved, "iteration", inputs=[roughness.id], uses=[reynolds.id, bore.id]
    )
    if reynolds.value < friction.TURBULENT_LIMIT:
        sheet.say("hydraulics.transitional")
        sheet.step(id, friction.transitional(reynolds, factor))
    else:
        sheet.say("hydraulics.implicit")
        sheet.step(id, friction.colebrook_pass(factor, reynolds, roughness, bore), COLEBROOK.cite())


def gradients(sheet: Sheet, profile: Profile) -> tuple[Term, Variable]:
    """The gradients of friction with fittings, and of elevation."""
    density, velocity = sheet["fluid.density"], sheet["hydraulics.inlet_velocity"]
    factor, bore = sheet["hydraulics.friction_factor"], sheet["pipe.inlet_bore"]
    expression = friction.friction_gradient(
        factor, density, velocity, bore, sheet.given("hydraulics.efficiency")
    )
    loss: Term = sheet.step("hydraulics.friction_gradient", expression)
    route, first = profile.line.route, ["route.segments[0]"]
    length = sheet.value("route.first_length", route.distance[1] - route.start, "first_segment", inputs=first)
    rise = sheet.value(
        "route.first_rise", route.elevation[1] - route.elevation[0], "first_segment", inputs=first
    )
    if per_metre := profile.line.conduit.loss[0]:
        total = sheet.value("route.first_loss", per_metre * length.value, "first_segment", inputs=first)
        loss += sheet.step(
            "hydraulics.fittings_gradient", friction.fittings_gradient(total, length, density, velocity)
        )
    return loss, sheet.step(
        "hydraulics.elevation_gradient", friction.elevation_gradient(density, rise, length)
    )
