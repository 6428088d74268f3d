"""A pump's head against its flow, as EPANET draws it."""

import math
from collections.abc import Mapping
from itertools import pairwise

from pipespec.importing.draft import MAXIMUM_PUMP_HEAD, Draft, sampled
from pipespec.importing.epanet_inp import Line, Sections
from pipespec.importing.epanet_options import Options
from pipespec.importing.epanet_states import pump_keywords
from pipespec.methods.constants import FOOT

Points = list[tuple[float, float]]
# Head times flow, in m4/s, for one horsepower. EPANET takes the weight of water, whatever the specific gravity.
_PER_HORSEPOWER = 8.814 * FOOT**4
_KW_PER_HORSEPOWER = 0.7457
# In m. A constant power has neither a shut-off head nor a last flow, so its curve is cut at these heads.
_POWER_HEADS = (MAXIMUM_PUMP_HEAD / 5, 0.25)


def read_curves(sections: Sections) -> dict[str, Points]:
    """In the file's units."""
    curves: dict[str, Points] = {}
    for line in sections["CURVES"]:
        points = curves.setdefault(line.words[0], [])
        points.append((line.value(1, "x value"), line.value(2, "y value")))
        if len(points) > 1 and points[-1][0] <= points[-2][0]:
            raise line.refuse("the x values of this curve do not rise", "put its points in order")
    return curves


def _power_law(line: Line, points: Points) -> Points:
    """Head = A - B flow^C through three points, followed until the head is spent."""
    (_, shut_off), (flow, head), (last_flow, last_head) = points
    exponent = math.log((shut_off - last_head) / (shut_off - head)) / math.log(last_flow / flow)
    if not 0.01 < exponent <= 20:
        raise line.refuse("no pump curve passes through its three points", "mend the curve")
    runout = flow * (shut_off / (shut_off - head)) ** (1 / exponent)
    return sampled(
        lambda q: shut_off - (shut_off - head) * (q / flow) ** exponent, 0.0, min(runout, 20 * last_flow)
    )


def head_curve(
    line: Line, curves: Mapping[str, Points], options: Options, draft: Draft, speed: float
) -> Points:
    """Points of flow and head in SI at this speed, to be joined by straight lines."""
    places, id = pump_keywords(line), line.words[0]
    if "HEAD" not in places:
        if "POWER" not in places:
            raise line.refuse("the pump has neither a curve nor a power", "add HEAD or POWER")
        horsepower = line.positive(places["POWER"], "power") / options.unit(1, _KW_PER_HORSEPOWER)
        duty, (maximum, minimum) = _PER_HORSEPOWER * horsepower * speed**3, _POWER_HEADS
        draft.lose(f"constant-power pumps; each is now a curve with a shut-off head of {maximum:,.0f} m", id)
        if options.unit(0, 1):
            draft.lose(
                "the excess of 34 % that EPANET 2.3.5 gives a power in kW; the stated power is used", id
            )
        return [(0.0, maximum), *sampled(lambda flow: duty / flow, duty / maximum, duty / minimum)]
    if "POWER" in places:
        draft.lose("the power of pumps that also have a curve, which EPANET also ignores", id)
    points = [(q * options.flow, h * options.length) for q, h in line.lookup(places["HEAD"], "curve", curves)]
    if len(points) == 1:
        points = [(0.0, 4 / 3 * points[0][1]), points[0], (2 * points[0][0], 0.0)]
    if (
        min(points[0]) < 0
        or points[0][1] == 0
        or any(a[0] >= b[0] or a[1] <= b[1] for a, b in pairwise(points))
    ):
        raise line.refuse("the head of its curve does not fall as the flow rises from zero", "mend the curve")
    if len(points) == 3 and not points[0][0]:
        points = _power_law(line, points)
    elif points[0][0]:
        # EPANET shuts a pump against more than the first head of its curve.
        points.insert(0, (0.0, points[0][1]))
    return [(flow * speed, head * speed**2) for flow, head in points]
