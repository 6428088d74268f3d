"""The chosen design, held fixed while other inputs vary."""

from collections.abc import Collection
from dataclasses import replace
from functools import cached_property
from typing import Any

from pipespec.data.pipes import Size
from pipespec.spec.fields import AUTO, Model
from pipespec.spec.model import Spec
from pipespec.stages.design import Design, design
from pipespec.stages.integrity.hydrates import exposure
from pipespec.stages.integrity.protection import protected
from pipespec.stages.line.route import Route, route_of
from pipespec.stages.resolve import Designer
from pipespec.stages.station.design import StationDesign
from pipespec.stages.subsea.pipe import coated, over

# The keys that the stretches of the route are made from.
_OF_THE_ROUTE = ("route.", "subsea.from", "subsea.to", "code.design_factor", "conditions.", "pipe.")
_OF_THE_PIPE = ("size", "wall", "outside_diameter")


def _set(model: Model, key: str, value: Any) -> Any:
    first, _, rest = key.partition(".")
    return model.model_copy(update={first: _set(getattr(model, first), rest, value) if rest else value})


def _of_line(chosen: Design) -> dict[str, Any]:
    spec, found = chosen.spec, dict[str, Any]()
    found |= {"pipe.size": (chosen.size,), "pipe.grade": (chosen.brief.grade,)}
    if (sea := spec.subsea) and (
        coats := [
            coated(over(sea, zone.stretch), zone.pipe).concrete for zone in chosen.zones if zone.crushing
        ]
    ):
        found["subsea.concrete_thickness"] = max(coats)
    asked = spec.hydrates
    if (
        asked
        and asked.inhibitor
        and asked.inhibitor_fraction == AUTO
        and (wet := chosen.derived(exposure)).paths
    ):
        found["hydrates.injection_rate"] = asked.injection_rate or (
            wet.dose(asked.inhibitor, wet.fraction)[0] if wet.fraction else 0.0
        )
    anodes, impressed = chosen.derived(protected)
    if anodes:
        found["corrosion.external.anodes.spacing"] = anodes.surface.length / anodes.count
    if impressed:
        found["corrosion.external.impressed_current.rods"] = impressed.rods
    return found


def _of_station(station: StationDesign) -> tuple[dict[str, Any], dict[str, Any]]:
    """The keys to state, and the one item to leave in each catalogue."""
    relief, meter = station.relief.pick.chosen, station.metering.pick
    keys: dict[str, Any] = {"station.relief.count": station.relief.count(relief)}
    items: dict[str, Any] = {stage.key: stage.pick.chosen for stage in station.stages}
    items["station.relief"] = relief
    if not meter:
        plate = station.metering.plate
        keys |= {
            "station.meter.type": "orifice",
            "station.meter.bore": plate.bore,
            "station.meter.size": plate.header.size,
        }
    return keys, {
        f"{key}.catalogue": (item,)
        for key, item in (items | ({"station.meter": meter.chosen} if meter else {})).items()
    }


class Held:
    def __init__(self, chosen: Design | None, station: StationDesign | None, varied: Collection[str]) -> None:
        """Whatever the study itself varies is not held."""
        self.chosen, self.varied = chosen, varied
        keys, items = _of_station(station) if station and station.works else ({}, {})
        keys |= _of_line(chosen) if chosen else {}
        free = {*varied, *(["pipe.size"] if "pipe.outside_diameter" in varied else [])}
        free |= {"hydrates.injection_rate"} if "hydrates.inhibitor_fraction" in varied else set()
        self._keys = {key: value for key, value in keys.items() if key not in free}
        self._items = {
            key: item
            for key, item in items.items()
            if not any(each.startswith(key.removesuffix("catalogue")) for each in varied)
        }

    def spec(self, varied: Spec) -> Spec:
        spec = varied.model_copy()
        for key, value in self._keys.items():
            spec = _set(spec, key, value)
        spec._lists = varied.lists | self._items
        return spec

    def _route(self, spec: Spec) -> Route:
        chosen = self.chosen
        assert chosen
        route = route_of(spec, spec.pipe.grades[0], chosen.loop_length)
        if len(route.stretches) != len(chosen.main_zones):
            raise spec.refuse(
                "route", "its zones are no longer those of the design", "set study.hold_design: false"
            )
        names, loops = (
            {key.rpartition(".")[2] for key in self.varied},
            iter(chosen.zones[len(route.stretches) :]),
        )
        stretches = []
        for stretch, zone in zip(route.stretches, chosen.main_zones, strict=True):
            own: dict[str, Any] = {"corrosion_allowance": zone.allowance, "flange_class": zone.flange_class}
            if not names.intersection(_OF_THE_PIPE):
                own["wall"] = zone.pipe.wall
                if stretch.makeup.loop and (beside := next(loops, None)):
                    own["loop"] = stretch.makeup.loop.model_copy(update={"wall": beside.pipe.wall})
            stretches.append(
                replace(
                    stretch,
                    makeup=replace(
                        stretch.makeup, **{name: each for name, each in own.items() if name not in names}
                    ),
                )
            )
        return replace(route, stretches=tuple(stretches))

    @cached_property
    def _same_route(self) -> Route | None:
        moves = any(key.startswith(_OF_THE_ROUTE) and key != "pipe.roughness" for key in self.varied)
        return None if moves or not self.chosen else self._route(self.spec(self.chosen.spec))

    def design(self, designer: Designer) -> Design:
        """For a designer of a spec from `spec`."""
        spec, chosen = designer.spec, self.chosen
        assert chosen
        boosters = (
            None if any(key.startswith("boosting.stations") for key in self.varied) else chosen.line.boosters
        )
        brief = replace(
            designer.brief(self._same_route or self._route(spec)), boosters=boosters, near=chosen.profiles
        )
        listed, diameter = spec.pipe.size, spec.pipe.outside_diameter
        size = Size(diameter) if diameter else listed[0] if isinstance(listed, tuple) else chosen.size
        if (found := design(brief, size)) is None:
            raise spec.refuse("pipe.wall", "this size is not made with this wall", "write auto")
        return found
