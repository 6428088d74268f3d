"""A pandapipes network from its JSON, which is read as plain data: no class that it names is loaded."""

import json
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from statistics import fmean
from typing import Any

import numpy as np

from pipespec.importing.draft import Draft, Ends, Names, Passage, Row, named, sampled
from pipespec.methods.air import air_pressure
from pipespec.methods.constants import GRAVITY
from pipespec.spec.errors import Problem, SpecError

_NORMAL_AIR = 1.2929
_SEA_LEVEL = 101325.0
_LINKS = ("pipe", "valve", "press_control", "flow_control", "compressor", "pump")
# The columns that are read, or are listed in words of their own, or change no steady result.
_EVERY_TABLE = "name type in_service junction from_junction to_junction"
_FITTING = "diameter_m inner_diameter_mm loss_coefficient"
_COLUMNS = {
    "junction": "pn_bar tfluid_k height_m",
    "junction_geodata": "x y",
    "ext_grid": "p_bar t_k",
    **dict.fromkeys(("sink", "source"), "mdot_kg_per_s scaling"),
    "mass_storage": "mdot_kg_per_s scaling init_m_stored_kg min_m_stored_kg max_m_stored_kg",
    "pipe": f"{_FITTING} std_type length_km outer_diameter_mm k_mm u_w_per_m2k alpha_w_per_m2k qext_w text_k sections",
    "valve": f"{_FITTING} element et opened",
    "press_control": f"{_FITTING} controlled_junction controlled_p_bar control_active",
    "flow_control": f"{_FITTING} controlled_mdot_kg_per_s control_active",
    "compressor": "pressure_ratio",
    "pump": "std_type",
}
_REVERSE_FLOW = "the bypass of pumps and compressors in reverse flow; they now shut against it"


def _plain(value: Any) -> Any:
    """Without the wrappers that name its classes."""
    if isinstance(value, list):
        return [*map(_plain, value)]
    if not isinstance(value, dict):
        return value
    if "_object" not in value:
        return {key: _plain(each) for key, each in value.items()}
    inner = value["_object"]
    return _plain(json.loads(inner) if isinstance(inner, str) and inner[:1] in "{[" else inner)


def _number(value: Any) -> float:
    if not math.isfinite(number := float(value)):
        raise ValueError(value)
    return number


def _bore(row: Row) -> float:
    bore = _number(row["diameter_m"]) if row.get("diameter_m") else _number(row["inner_diameter_mm"]) / 1e3
    if bore <= 0:
        raise ValueError(bore)
    return bore


def _property(fluid: Row, name: str, temperature: float) -> float:
    own = fluid["all_properties"][name]
    if table := own.get("prop_getter", own).get("x"):
        return float(np.interp(temperature, table, own.get("prop_getter", own)["y"]))
    return _number(own["value"] if "value" in own else own["offset"] + own["slope"] * temperature)


def _fluid(fluid: Row, temperature: float) -> Row:
    name = str(fluid["name"]).lower()
    if name in ("methane", "hydrogen"):
        return {"kind": "gas", "composition": {name: 100}}
    if fluid["is_gas"]:
        return {
            "kind": "gas",
            "specific_gravity": round(_property(fluid, "density", 273.15) / _NORMAL_AIR, 4),
        }
    if name == "water":
        return {"kind": "water"}
    density, viscosity = (_property(fluid, key, temperature) for key in ("density", "viscosity"))
    return {"kind": "liquid", "density": f"{density:.6g} kg/m3", "viscosity": f"{1e3 * viscosity:.6g} cP"}


class _Reader:
    def __init__(self, net: Row, file: str) -> None:
        self.net, self.file, self.draft, self.nodes = net, file, Draft(), dict[int, str]()
        # The row in hand, for an error to name.
        self.place = ""
        self.uses = Counter(str(row.get("name") or "") for kind in _LINKS for _, row in self.table(kind))
        self.junctions = {at for at, _ in self.table("junction")}
        self.draft.link_names = Names(name for name, count in self.uses.items() if count == 1)

    def refuse(self, message: str, remedy: str) -> SpecError:
        return SpecError([Problem(self.file, None, self.place, message, remedy)])

    def table(self, kind: str) -> Iterator[tuple[int, Row]]:
        frame, seen = self.net.get(kind) or {"index": [], "data": []}, set()
        for at, cells in zip(frame["index"], frame["data"], strict=True):
            self.place = f"{kind} {at}"
            if at in seen:
                raise self.refuse("two rows have this index", "give each its own")
            seen.add(at)
            yield at, dict(zip(frame["columns"], cells, strict=True))
        self.place = ""

    def live(self, kind: str, *, or_shut: bool = False) -> Iterator[tuple[int, Row]]:
        """The rows that are in service; with `or_shut`, also the others that join junctions in service."""
        for at, row in self.table(kind):
            keys = ("junction", "from_junction", "to_junction", *["element"] * (row.get("et") == "ju"))
            junctions = [row[key] for key in keys if key in row]
            if missing := [index for index in junctions if index not in self.junctions]:
                raise self.refuse(f"there is no junction {missing[0]}", "mend it in pandapipes")
            in_service = row.get("in_service", True)
            if (in_service or or_shut) and all(index in self.nodes for index in junctions):
                yield at, row
            else:
                self.draft.lose("items that are out of service", f"{kind} {at}")

    def ends(self, kind: str, at: int, row: Row) -> Ends:
        keys = ("from_junction", "to_junction") if "to_junction" in row else ("junction", "element")
        start, end = (self.nodes[row[key]] for key in keys)
        if (name := str(row.get("name") or "")) and self.uses[name] == 1:
            return self.draft.ends(name, start, end)
        if name:
            self.draft.lose("names that are repeated; the index stands in their place", named(name))
        return Ends(self.draft.link_names.take(f"{kind} {at}"), start, end)

    def read_junctions(self) -> dict[int, float]:
        """Returns their temperatures."""
        draft, places, temperatures = self.draft, dict(self.table("junction_geodata")), {}
        names = [
            str(row.get("name") or "") for _, row in self.table("junction") if row.get("in_service", True)
        ]
        if by_name := all(names) and len(set(names)) == len(names):
            draft.node_names = Names(names)
        else:
            draft.lose("names of junctions, since some are blank or repeated", count=sum(map(bool, names)))
        for at, row in self.live("junction"):
            name = str(row["name"]) if by_name else f"junction {at}"
            self.nodes[at] = draft.node(name, _number(row.get("height_m") or 0))
            temperatures[at] = _number(row["tfluid_k"])
            if places.get(at, {}).get("x") is not None:
                draft.place(self.nodes[at], _number(places[at]["x"]), _number(places[at]["y"]))
        return temperatures

    def read_nodes(self) -> None:
        draft, temperatures = self.draft, self.read_junctions()
        pressures, fed = defaultdict[str, list[float]](list), defaultdict[int, list[float]](list)
        for at, row in self.live("ext_grid"):
            if (kind := row.get("type") or "pt") not in ("p", "t", "pt"):
                draft.lose(
                    "external grids of an unknown type, which pandapipes also ignores", f"ext_grid {at}"
                )
            if kind in ("p", "pt"):
                pressures[self.nodes[row["junction"]]].append(_number(row["p_bar"]))
            if kind in ("t", "pt") and row.get("t_k") is not None:
                fed[row["junction"]].append(_number(row["t_k"]))
        # Several external grids on one junction hold their mean.
        for name, stated in pressures.items():
            draft.nodes[name]["pressure"] = fmean(stated)
        temperatures |= {at: fmean(stated) for at, stated in fed.items()}
        # In pandapipes the air is the standard atmosphere's, with heights above sea level.
        if lowest := min((draft.nodes[name]["elevation"] for name in pressures), default=0.0):
            air = air_pressure(_SEA_LEVEL, min(lowest, 40e3))
            draft.conditions = {"atmospheric_pressure": f"{air / 1e3:.6g} kPa a"}
        for kind, sign in (("sink", 1), ("source", -1), ("mass_storage", 1)):
            for at, row in self.live(kind):
                flow = _number(row["mdot_kg_per_s"] or 0) * _number(row.get("scaling", 1))
                draft.drawn[self.nodes[row["junction"]]] += sign * flow
                if kind == "mass_storage":
                    draft.lose("the capacity of mass storages; each is now a fixed flow", f"{kind} {at}")
        draft.temperature = float(np.median([*temperatures.values()] or [draft.temperature]))
        others = sum(kelvin != draft.temperature for kelvin in temperatures.values())
        draft.lose("temperatures of junctions and grids; the median now holds for all", count=others)
        self.place = "fluid"
        draft.fluid = _fluid(self.net["fluid"], draft.temperature)
        if draft.fluid["kind"] != "liquid":
            draft.lose("the fluid's table of properties; they are now computed")

    def read_pipes_and_valves(self) -> None:
        draft, shut, losses = self.draft, set(), defaultdict[int, float](float)
        pipes = {at for at, _ in self.table("pipe")}
        for at, row in self.live("valve"):
            if row.get("et") != "pi":
                passage: Passage = "both" if row["opened"] else "shut"
                draft.valve(
                    self.ends("valve", at, row), _bore(row), _number(row["loss_coefficient"]), passage
                )
                continue
            if row["element"] not in pipes:
                raise self.refuse(f"there is no pipe {row['element']}", "mend it in pandapipes")
            draft.lose("valves on pipes; their loss and state are now the pipe's", f"valve {at}")
            losses[row["element"]] += _number(row["loss_coefficient"]) / _bore(row) ** 4
            if not row["opened"]:
                shut.add(row["element"])
        for at, row in self.live("pipe", or_shut=True):
            ends, bore = self.ends("pipe", at, row), _bore(row)
            wall = (_number(row.get("outer_diameter_mm") or 0) / 1e3 - bore) / 2
            if any(row.get(key) for key in ("u_w_per_m2k", "alpha_w_per_m2k", "qext_w")):
                draft.lose("heat transfer of pipes", ends.name)
            if (length := 1e3 * _number(row["length_km"])) < 0:
                raise ValueError(length)
            draft.pipe(
                ends,
                length,
                bore,
                _number(row["loss_coefficient"]) + losses[at] * bore**4,
                "both" if row.get("in_service", True) and at not in shut else "shut",
                roughness=_number(row["k_mm"]) / 1e3,
                wall=wall if wall > 1e-6 else None,
            )

    def _devices(self, kind: str, name: str) -> Iterator[tuple[Ends, Row]]:
        """Those in service. The others become shut valves, so that a demand behind one is seen to be cut off."""
        for at, row in self.live(kind, or_shut=True):
            ends = self.ends(name, at, row)
            if row.get("in_service", True):
                yield ends, row
            else:
                self.draft.link("valves", ends, open="no")
                self.draft.lose("devices that are out of service, which are now shut valves", ends.name)

    def _open_valve(self, ends: Ends, row: Row) -> None:
        loss = _number(row.get("loss_coefficient") or 0)
        if loss and (row.get("diameter_m") or row.get("inner_diameter_mm")):
            self.draft.valve(ends, _bore(row), loss)
        else:
            self.draft.link("valves", ends, open="yes", loss_coefficient=loss)

    def read_devices(self) -> None:
        draft = self.draft
        for ends, row in self._devices("press_control", "regulator"):
            if not row["control_active"]:
                draft.lose("the settings of inactive pressure controls, which are now open valves", ends.name)
                self._open_valve(ends, row)
                continue
            draft.link("regulators", ends, outlet_pressure=f"{_number(row['controlled_p_bar']):.7g} barg")
            draft.lose(
                "the freedom of pressure controls to raise the pressure or pass reverse flow", ends.name
            )
            if row["controlled_junction"] != row["to_junction"]:
                draft.lose("remote control points; each regulator now holds its own outlet", ends.name)
        for ends, row in self._devices("flow_control", "flow control"):
            draft.lose("the settings of flow controls, which are now open valves", ends.name)
            self._open_valve(ends, row)
        for ends, row in self._devices("compressor", "compressor"):
            draft.link("compressors", ends, ratio=_number(row["pressure_ratio"]))
            draft.lose(_REVERSE_FLOW, ends.name)
        for ends, row in self._devices("pump", "pump"):
            if draft.fluid["kind"] == "gas":
                self._open_valve(ends, row)
                draft.lose("pumps on a gas, which are now open valves", ends.name)
            else:
                self._pump(ends, row)
                draft.lose(_REVERSE_FLOW, ends.name)

    def _pump(self, ends: Ends, row: Row) -> None:
        """Its lift in bar is a polynomial of the flow in m3/h."""
        lift = (self.net.get("std_types") or self.net["std_type"])["pump"][row["std_type"]]["reg_par"]
        weight = _property(self.net["fluid"], "density", self.draft.temperature) * GRAVITY
        polynomial = np.trim_zeros(np.array([*map(_number, lift)]), "f") * 1e5 / weight
        if len(polynomial) == 1:
            self.draft.link("pumps", ends, head=f"{polynomial[0]:.7g} m")
            return
        runouts = [root.real / 3600 for root in np.roots(polynomial) if root.real > 0 and not root.imag]
        if not runouts or polynomial[-1] <= 0:
            raise self.refuse("its lift does not fall to zero as the flow rises", "mend its standard type")
        flows, heads = np.array(sampled(lambda q: float(np.polyval(polynomial, 3600 * q)), 0, min(runouts))).T
        # The falling part is kept as it is, since that is where a pump runs.
        falling = np.maximum.accumulate(heads[::-1])[::-1]
        if (falling > heads).any():
            self.draft.lose("the rising part of pump curves, which is now level at their peak", ends.name)
        self.draft.pump(ends, list(zip(flows.tolist(), falling.tolist(), strict=True)))

    def list_the_rest(self) -> None:
        draft = self.draft
        draft.lose("the friction model and solver options; friction is now by Colebrook-White")
        for kind, frame in self.net.items():
            if not (isinstance(frame, dict) and "columns" in frame) or kind.startswith("res_"):
                continue
            if kind not in _COLUMNS:
                draft.lose(f"rows of {named(kind)}", count=len(frame["index"]))
                continue
            for at, column in enumerate(frame["columns"]):
                stated = any(cells[at] is not None for cells in frame["data"])
                if stated and column not in f"{_EVERY_TABLE} {_COLUMNS[kind]}".split():
                    draft.lose(f"columns of {kind}", named(column))


def read_pandapipes(text: str, file: str) -> Draft:
    reader = None
    try:
        reader = _Reader(_plain(json.loads(text)), file)
        reader.read_nodes()
        reader.read_pipes_and_valves()
        reader.read_devices()
        reader.list_the_rest()
    except SpecError:
        raise
    except json.JSONDecodeError as error:
        raise SpecError(
            [Problem(file, error.lineno, "", "this is not valid JSON", "save it again")]
        ) from None
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError, ArithmeticError):
        if reader and reader.place:
            raise reader.refuse("a value is missing, or is not usable", "mend it in pandapipes") from None
        message = "this is not a whole pandapipes network"
        raise SpecError([Problem(file, None, "", message, "save it with pandapipes.to_json")]) from None
    return reader.draft
