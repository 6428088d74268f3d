"""`calc gas-flow` and `calc pressure-reducer`: one plain gas line on the same solver as a spec's."""

from typing import Annotated

from pipespec.calculators.base import Answer, BasedInputs, Calculator
from pipespec.data.components import TRIPLE_POINT_OF_CO2
from pipespec.data.flow_methods import METHODS
from pipespec.data.pipes import GRADES, Size
from pipespec.design.fluids.gas import GasMedium
from pipespec.design.fluids.gas_properties import Gas
from pipespec.design.fluids.throttling import throttled
from pipespec.design.line import inverse
from pipespec.design.line.grid import Pipe, grid_of
from pipespec.design.line.model import Duty, Line, Profile
from pipespec.design.line.route import plain_route
from pipespec.design.line.validity import method_warnings
from pipespec.methods import dry_ice, friction
from pipespec.record.text import Text
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import AUTO, PRESSURE, TEMPERATURE, Auto, about, any_flow, choice, number, quantity
from pipespec.spec.sections.fluid import GasDescription
from pipespec.spec.sections.hydraulics import DRAG_FACTOR, FLOW_EFFICIENCY
from pipespec.spec.sections.pipe import ROUGHNESS
from pipespec.units.parse import Flow

BORE = quantity("diameter", "2 mm", "3000 mm")
_UNKNOWNS = ("standard_flow", "inlet_pressure", "outlet_pressure", "inside_diameter", "length")
_LONGEST = 2e7
_PURE = 0.999


class GasLine(BasedInputs, GasDescription):
    method: Annotated[str, choice(METHODS)] = about("The friction law.", "general")
    temperature: Annotated[float, TEMPERATURE] = about("The flowing temperature.", "15 degC")
    z: Annotated[float | Auto, number(0.2, 2, auto=True)] = about("A fixed Z, with Z at base 1.", "auto")
    viscosity: Annotated[float | None, quantity("viscosity", "0.003 cP", "0.2 cP")] = about(
        "A fixed viscosity.", None
    )
    efficiency: Annotated[float, FLOW_EFFICIENCY] = about("The flow efficiency.", 1)
    roughness: Annotated[float, ROUGHNESS] = about("For the laws that use it.", "0.0018 in")
    drag_factor: Annotated[float, DRAG_FACTOR] = about("For aga.", 0.96)
    rise: Annotated[float, quantity("length", "-9 km", "9 km")] = about(
        "Of the outlet over the inlet.", "0 m"
    )


class FlowInputs(GasLine):
    standard_flow: Annotated[Flow | None, any_flow()] = about("The flow, as standard volume or mass.", None)
    inlet_pressure: Annotated[float | None, PRESSURE] = about("At the inlet.", None)
    outlet_pressure: Annotated[float | None, PRESSURE] = about("At the outlet.", None)
    inside_diameter: Annotated[float | None, BORE] = about("The bore.", None)
    length: Annotated[float | None, quantity("distance", "0.01 m", "20000 km")] = about(
        "Along the pipe.", None
    )


class ReducerInputs(GasLine):
    standard_flow: Annotated[Flow, any_flow()] = about("The flow, as standard volume or mass.")
    inlet_pressure: Annotated[float, PRESSURE] = about("The pressure available.")
    outlet_pressure: Annotated[float, PRESSURE] = about("The pressure wanted.")
    inside_diameter: Annotated[float, BORE] = about("The bore of the reducing pipe.")


def _solved(given: FlowInputs, medium: GasMedium) -> Profile:
    unknown = [name for name in _UNKNOWNS if getattr(given, name) is None]
    if len(unknown) != 1:
        raise Refusal(
            "exactly one input must be left out, to be solved for", f"omit one of {', '.join(_UNKNOWNS)}"
        )
    if given.length and abs(given.rise) > given.length:
        raise Refusal("the rise is more than the length", "check both units", "rise")

    def line_of(length: float) -> Line:
        pipe = Pipe(Size(given.inside_diameter or 0.3), 0.0, GRADES["B"])
        return Line(grid_of(plain_route(length, given.rise)), medium, (pipe,), given.roughness)

    flow = medium.mass_flow(given.standard_flow) if given.standard_flow else float("nan")
    duty = Duty(flow, given.inlet_pressure or float("nan"), given.temperature, given.outlet_pressure or 1e3)
    length = given.length or inverse.just_enough(
        lambda x: (line_of(x), duty), 1e3, (abs(given.rise) + 1e-3, _LONGEST), -1
    )
    line = line_of(length or _LONGEST)
    if given.inside_diameter is None:
        line = line.with_bore(inverse.required_bore(line, duty) or inverse.BORES[1])
    profile = inverse.run(line, duty)
    if not abs(profile.outlet_pressure / (given.outlet_pressure or profile.outlet_pressure) - 1) < 1e-4:
        remedy = "the flow would choke or run backwards; check the pressures, the flow and the bore"
        raise Refusal(f"no {unknown[0]} fits the other inputs", remedy, unknown[0])
    return profile


def _medium(given: GasLine) -> GasMedium:
    gas, z = Gas(given, given.conditions.base, given.viscosity), None if given.z == AUTO else given.z
    return GasMedium(gas, METHODS[given.method], given.efficiency, z, given.drag_factor)


def _flow(given: FlowInputs) -> Answer:
    medium = _medium(given)
    profile = _solved(given, medium)
    values = {
        "standard_flow": profile.duty.flow / medium.base_density,
        "mass_flow": profile.duty.flow,
        "inlet_pressure": profile.duty.inlet_pressure,
        "outlet_pressure": profile.outlet_pressure,
        "inside_diameter": profile.line.conduit.bore[0],
        "length": profile.line.route.length,
        "reynolds": profile.entering.reynolds[0],
        "friction_factor": profile.entering.factor[0],
        "outlet_velocity": profile.leaving.velocity[-1],
        "erosional_velocity": friction.erosional_velocity(100, profile.leaving.density[-1]),
        "line_pack": profile.stored_mass / medium.base_density,
    }
    warnings = method_warnings(medium.method, profile)
    if (
        medium.envelope
        and medium.envelope.has_liquid(profile.pressure[[0, -1]], profile.temperature[[0, -1]]).any()
    ):
        warnings.append(Text("fluid.condenses_here"))
    if not medium.fixed_z:
        warnings += medium.gas.range_warnings(profile.pressure, profile.temperature)
    if values["outlet_velocity"] > values["erosional_velocity"]:
        warnings.append(Text("formulas.erosive"))
    return Answer(values, warnings)


def _reducer(given: ReducerInputs) -> Answer:
    answer, gas = _flow(FlowInputs.model_construct(**dict(given), length=None)), _medium(given).gas
    cooled, has_liquid = throttled(gas, given.inlet_pressure, given.temperature, given.outlet_pressure)
    warnings, carbon_dioxide = list(answer.warnings), gas.fractions.get("carbon_dioxide", 0)
    if carbon_dioxide >= _PURE and given.outlet_pressure < dry_ice.TRIPLE_PRESSURE:
        # The flash knows no solid, and would give a supercooled liquid.
        if cooled < (frost := dry_ice.sublimation_temperature(given.outlet_pressure)):
            cooled, has_liquid = frost, False
            warnings.append(Text("fluid.throttled_to_solid"))
    elif carbon_dioxide >= 0.5 and cooled < TRIPLE_POINT_OF_CO2:
        warnings.append(Text("fluid.dry_ice"))
    if has_liquid:
        warnings.append(Text("fluid.throttled_to_liquid"))
    kept = {name: answer.values[name] for name in ("length", "outlet_velocity", "erosional_velocity")}
    return Answer(kept | {"coldest_outlet": cooled}, warnings)


GAS_FLOW = Calculator(
    "gas-flow",
    "A gas line by any friction law. Leave out one of flow, the two pressures, bore and length to solve for it.",
    FlowInputs,
    {
        "standard_flow": "standard_flow",
        "mass_flow": "mass_flow",
        "inlet_pressure": "pressure",
        "outlet_pressure": "pressure",
        "inside_diameter": "diameter",
        "length": "distance",
        "reynolds": "number",
        "friction_factor": "number",
        "outlet_velocity": "velocity",
        "erosional_velocity": "velocity",
        "line_pack": "standard_volume",
    },
    _flow,
)
PRESSURE_REDUCER = Calculator(
    "pressure-reducer",
    "The length of small pipe that lets a gas down from one pressure to another, and how cold it can get.",
    ReducerInputs,
    {
        "length": "length",
        "outlet_velocity": "velocity",
        "erosional_velocity": "velocity",
        "coldest_outlet": "temperature",
    },
    _reducer,
)
