"""Rules that data cannot state. A rulebook names the one that it uses."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from pipespec.codes.situation import Situation
from pipespec.methods.constants import FOOT, INCH, MILE

_HOUR = 3600.0
_ROUNDING = 1e-7


class Reach(NamedTuple):
    """A length of a line, in order of flow."""

    start: float
    end: float
    situation: Situation


class Confirmed(NamedTuple):
    """The test over the pressure, and the hoop stress over SMYS, at which a line may go on."""

    test_factor: float
    stress: float


def confirmed_by_test(location_class: int, test_duration: float) -> Confirmed | None:
    """49 CFR 192.611(a)(1): after a change of class, by a test of 8 hours or more."""
    shares = {2: (0.8, 0.72), 3: (0.667, 0.60), 4: (0.555, 0.50)}.get(location_class)
    if not shares or test_duration < 8 * _HOUR * (1 - _ROUNDING):
        return None
    return Confirmed(1 / shares[0], shares[1])


def _is_distribution(situation: Situation) -> bool:
    return situation.service in ("distribution", "service_line")


def populated_areas(reaches: Sequence[Reach], *, in_order: bool, lateral: bool) -> bool:
    """49 CFR 192.625: all distribution, and other gas in classes 3 and 4.

    Transmission is excused where half or more of the line downstream is in classes 1 and 2, which only a line
    that is `in_order` can show; or if it is a lateral to a distribution centre, half or more of all of it.
    With no service stated, polyethylene and steel below 20 % of SMYS may be
    distribution, so they are never excused; and a network of polyethylene is taken for it.
    """
    downstream = rural = 0.0
    in_town = sum(end - start for start, end, place in reaches if place.location_class > 2)
    rural_lateral = lateral and in_town <= sum(end - start for start, end, _ in reaches) / 2
    for start, end, situation in reversed(reaches):
        plastic, built_up = situation.material != "steel", situation.location_class > 2
        downstream, rural = downstream + end - start, rural + (end - start) * (not built_up)
        if _is_distribution(situation) or (plastic and not in_order and not situation.service_stated):
            return True
        transmits = situation.service_stated or (not plastic and (situation.stress or 0) >= 0.2)
        if built_up and not (in_order and transmits and (rural_lateral or rural >= downstream / 2)):
            return True
    return False


class Isolated(NamedTuple):
    """A length that needs a valve at each side."""

    kind: str
    start: float
    end: float
    # How far off each valve may stand, if the rule says.
    reach: float | None = None
    # How far apart the two may be, where they serve this and the next of its kind together.
    shared_span: float | None = None


def _runs(reaches: Sequence[Reach], wanted: Callable[[Situation], bool]) -> list[tuple[float, float]]:
    runs: list[tuple[float, float]] = []
    for start, end, _ in (reach for reach in reaches if wanted(reach.situation)):
        runs.append((runs.pop()[0] if runs and start <= runs[-1][1] else start, end))
    return runs


def _gathers(place: Situation) -> bool:
    """As 195.2 defines it."""
    return place.service == "gathering" and place.fluid == "liquid" and (place.diameter or 0.0) <= 8.63 * INCH


def waters_and_high_consequence(reaches: Sequence[Reach]) -> Iterator[Isolated]:
    """49 CFR 195.260(c) and (e). Built-up ground is a populated area, and so one of high consequence.

    The distances came in 2023, and bind neither older lines nor gathering.
    """
    bound = not any(place.existing or _gathers(place) for _, _, place in reaches)
    for start, end in _runs(reaches, lambda place: place.crossing == "water" and not place.offshore):
        if end - start > 100 * FOOT * (1 + _ROUNDING):
            yield Isolated("water", start, end, shared_span=MILE if bound else None)
    for start, end in _runs(
        reaches,
        lambda place: bound and (place.high_consequence or place.location_class > 2) and not place.offshore,
    ):
        yield Isolated("area", start, end, reach=7.5 * MILE)


CLASS_CHANGE = {"confirmed_by_test": confirmed_by_test}
ODORISATION = {"populated_areas": populated_areas}
ISOLATION = {"waters_and_high_consequence": waters_and_high_consequence}
