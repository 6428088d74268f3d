"""The `hydraulics` section."""

from typing import Annotated

from pipespec.data.flow_methods import METHODS
from pipespec.spec.fields import Auto, Section, about, choice, number, quantity


class Hydraulics(Section):
    """How the pressure along the line is computed, and the limits on velocity."""

    method: Annotated[str, choice(METHODS)] = about(
        "The friction law; general is Darcy with Colebrook.", "general"
    )
    efficiency: Annotated[float, number(0.3, 1.2)] = about(
        "The share of the computed flow that the line passes.", 1
    )
    z: Annotated[float | Auto, number(0.2, 2, auto=True)] = about(
        "A number fixes Z along the line, with Z at base conditions 1; auto computes it at each point.",
        "auto",
    )
    max_velocity: Annotated[float | None, quantity("velocity", "0.1 m/s", "200 m/s")] = about(
        "The project's own velocity limit, checked beside the erosional one.", None
    )
    erosional_constant: Annotated[float, number(50, 400)] = about("C of API RP 14E, in its field units.", 100)
