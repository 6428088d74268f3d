"""The calculators for what lies around a pipe: `subsea-pipe` and `heat-transfer`."""

from typing import Annotated, get_args

from pipespec.calculators.base import Answer, Calculator, Inputs
from pipespec.codes.situation import Seam
from pipespec.data.pipes import Grade, Size
from pipespec.design.line.grid import Pipe
from pipespec.design.pipe.heat_path import Coat, HeatPath
from pipespec.design.pipe.seabed import Crushing, coated, wave
from pipespec.methods import subsea
from pipespec.methods.constants import GRAVITY
from pipespec.record.text import Text
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import about, choice, quantity
from pipespec.spec.sections.pipe import GRADE, OUTSIDE_DIAMETER
from pipespec.spec.sections.subsea import Sea
from pipespec.spec.sections.thermal import CONDUCTIVITY


class SeaInputs(Inputs, Sea):
    outside_diameter: Annotated[float, OUTSIDE_DIAMETER] = about("Of the steel.")
    wall: Annotated[float, quantity("diameter", "1 mm", "100 mm")] = about("Of the steel.")
    grade: Annotated[Grade, GRADE] = about("The API 5L grade.")
    seam: Annotated[Seam, choice(get_args(Seam))] = about("Sets the collapse factor.", "seamless")
    contents_density: Annotated[float, quantity("density", "0 kg/m3", "1500 kg/m3")] = about(
        "When full.", "1025 kg/m3"
    )


def _sea(given: SeaInputs) -> Answer:
    if given.wall > 0.4 * given.outside_diameter:
        raise Refusal("this leaves almost no bore", "check both units", "wall")
    pipe = coated(given, Pipe(Size(given.outside_diameter), given.wall, given.grade))
    crushing = Crushing(
        given.outside_diameter,
        given.wall,
        given.grade.smys,
        given.water_depth,
        given.water_density,
        given.seam,
        False,
    )
    values = {
        "concrete_thickness": pipe.concrete,
        "weight_empty": pipe.weight,
        "weight_full": pipe.weight + GRAVITY * subsea.displaced_mass(given.contents_density, pipe.pipe.bore),
        "weight_needed": pipe.needed.max(),
        "wave_velocity": wave(given)[1],
        "external_pressure": crushing.pressure,
        "collapse_limit": crushing.collapse_limit,
        "propagation_limit": crushing.propagation_limit,
    }
    faults = {"subsea.moves": not pipe.stays, "subsea.crushed": not crushing.holds}
    return Answer(values, [Text(key) for key, found in faults.items() if found])


class HeatInputs(Inputs):
    outside_diameter: Annotated[float, OUTSIDE_DIAMETER] = about("Of the steel.")
    burial_depth: Annotated[float, quantity("length", "0.05 m", "50 m")] = about("To the pipe's axis.")
    soil_conductivity: Annotated[float, CONDUCTIVITY] = about("Of the soil.")
    coating_thickness: Annotated[float, quantity("diameter", "0 mm", "500 mm")] = about(
        "Of one coat.", "0 mm"
    )
    coating_conductivity: Annotated[float | None, CONDUCTIVITY] = about("Of that coat.", None)


def _heat(given: HeatInputs) -> Answer:
    steel, outer = given.outside_diameter, given.outside_diameter + 2 * given.coating_thickness
    if given.coating_thickness and not given.coating_conductivity:
        raise Refusal("a coat needs its conductivity", "add it", "coating_conductivity")
    coats = (Coat(None, steel, outer, given.coating_conductivity or 1.0),)
    path = HeatPath(steel, None, coats, given.soil_conductivity, given.burial_depth)
    return Answer(
        {"heat_transfer_coefficient": path.coefficient}, [Text("thermal.shallow")] * path.breaks_surface
    )


CALCULATORS = (
    Calculator(
        "subsea-pipe",
        "Submerged weight, the concrete for stability, and the limits against collapse and a running buckle.",
        SeaInputs,
        {
            "concrete_thickness": "diameter",
            **dict.fromkeys(("weight_empty", "weight_full", "weight_needed"), "linear_force"),
            "wave_velocity": "velocity",
            **dict.fromkeys(
                ("external_pressure", "collapse_limit", "propagation_limit"), "pressure_difference"
            ),
        },
        _sea,
    ),
    Calculator(
        "heat-transfer",
        "The overall coefficient of a buried pipe, on the steel's outside surface.",
        HeatInputs,
        {"heat_transfer_coefficient": "heat_transfer"},
        _heat,
    ),
)
