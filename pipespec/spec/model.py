"""The whole spec, format 1."""

import re
from pathlib import Path
from typing import Annotated, Any

from pydantic import PrivateAttr

from pipespec.spec.errors import Problem, Refusal, SpecError
from pipespec.spec.fields import PUMPED_KINDS, Context, Model, Read, about
from pipespec.spec.sections.boosting import Boosting
from pipespec.spec.sections.burial import Burial
from pipespec.spec.sections.cases import Case
from pipespec.spec.sections.code import DesignCode
from pipespec.spec.sections.corrosion import Corrosion
from pipespec.spec.sections.devices import Valve
from pipespec.spec.sections.duty import Delivery, Demand, Supply
from pipespec.spec.sections.economics import Economics
from pipespec.spec.sections.existing import Existing, Features
from pipespec.spec.sections.fluids import Fluid
from pipespec.spec.sections.hydrates import Hydrates
from pipespec.spec.sections.hydraulics import Hydraulics
from pipespec.spec.sections.liquids import Liquids
from pipespec.spec.sections.network import NODES, PIPES, VALVES, Link, Network, Node
from pipespec.spec.sections.pipe import Pipe
from pipespec.spec.sections.project import Project, SiteConditions
from pipespec.spec.sections.pump import CURVE, CurvePoint
from pipespec.spec.sections.route import Route
from pipespec.spec.sections.shutdown import Shutdown
from pipespec.spec.sections.station import Station
from pipespec.spec.sections.study import Study
from pipespec.spec.sections.subsea import Subsea
from pipespec.spec.sections.surge import Surge
from pipespec.spec.sections.survey import ProfileFile, Survey
from pipespec.spec.sections.tables import Unused, table_file
from pipespec.spec.sections.testing import Blowdown, Testing
from pipespec.spec.sections.thermal import Thermal
from pipespec.spec.sections.waivers import Waiver
from pipespec.spec.source import Source
from pipespec.units.conditions import Gauged

FORMAT = 1
LINE_SECTIONS = ("delivery", "route", "pipe")


def _read_format(text: str, context: Context) -> int:
    if text.strip() != str(FORMAT):
        raise Refusal(f"format '{text}' is not one that this version reads", "write 1, or upgrade pipespec")
    return FORMAT


class Spec(Model):
    """A pipeline design, validated and in SI."""

    pipespec: Annotated[int, Read(_read_format, {"const": FORMAT}, "1")] = about("The spec's format.")
    project: Project = about("The report's identity and presentation.")
    conditions: SiteConditions = about("Atmospheric and base conditions.", {})
    fluid: Fluid = about("What the line carries.")
    supply: Supply = about("The inlet.")
    demand: Demand = about("The flow. Required, but in a network.", None)
    # These three are None for a station alone, where nothing reads them; see `has_line`.
    delivery: Delivery = about(
        "The far end. Required, unless a station stands alone or a network has no demand.", None
    )
    route: Route = about("Where the line goes. Required, unless a station stands alone.", None)
    pipe: Pipe = about("The line pipe. Required, unless a station stands alone.", None)
    network: Network | None = about("Many pipes, in place of route and demand.", None)
    code: DesignCode = about("The design code.")
    hydraulics: Hydraulics = about("The flow calculation.", {})
    thermal: Thermal | None = about("Heat exchange with the surroundings.", None)
    boosting: Boosting | None = about("Compressors or pumps.", None)
    liquids: Liquids | None = about("The slug catcher of a wet gas or a black oil.", None)
    surge: Surge | None = about("A transient analysis of a pumped line.", None)
    shutdown: Shutdown | None = about("Cooling and restart of a line that has stopped.", None)
    subsea: Subsea | None = about("Stability and collapse on the seabed.", None)
    burial: Burial = about("The ground over the pipe, and its traffic.", {})
    testing: Testing = about("The pressure test.", {})
    blowdown: Blowdown = about("Venting a gas line.", {})
    existing: Existing | None = about("For a line in service: its records, and its corrosion.", None)
    station: Station | None = about("Regulation and metering.", None)
    hydrates: Hydrates | None = about("Hydrates and their remedies.", None)
    corrosion: Corrosion | None = about("Corrosion and cathodic protection.", None)
    economics: Economics | None = about("Prices; with them, the cheapest design that passes is chosen.", None)
    study: Study | None = about("Sweeps, and the chance that each check fails.", None)
    waivers: tuple[Waiver, ...] = about("Failed checks that are accepted, each with its reason.", ())
    cases: tuple[Case, ...] = about(
        "Further operating cases that the same design must pass.", (), max_length=50
    )

    _source: Source = PrivateAttr()
    # The contents of the other files that the spec names, by the name that it gives them.
    _files: dict[str, bytes] = PrivateAttr(default_factory=dict)
    # The items of each catalogue or price list, by the key that names its file.
    _lists: dict[str, tuple[Any, ...]] = PrivateAttr(default_factory=dict)
    # The line of each of those items in its file.
    _rows: dict[str, list[int]] = PrivateAttr(default_factory=dict)
    # The points of the pipes of a network that have a profile.
    _surveys: dict[ProfileFile, Survey] = PrivateAttr(default_factory=dict)
    # The first text that was read by each custom of the trade, under that custom's name.
    _readings: dict[str, str] = PrivateAttr(default_factory=dict)

    # What each table holds that was not read.
    _unused: list[Unused] = PrivateAttr(default_factory=list)
    # Where the spec and every file that it names are on disk, if it was read from there.
    _paths: dict[str, Path] = PrivateAttr(default_factory=dict)

    _features: Features | None = PrivateAttr(None)
    # The vetted text of project.stylesheet and project.cover, by those last names.
    _house_style: dict[str, str] = PrivateAttr(default_factory=dict)

    @property
    def unused(self) -> list[Unused]:
        return self._unused

    @property
    def paths(self) -> dict[str, Path]:
        """By the spec's name for each. The spec itself has the empty name."""
        return self._paths

    @property
    def house_style(self) -> dict[str, str]:
        return self._house_style

    @property
    def features(self) -> Features | None:
        """The rows of existing.anomalies, once its file is read."""
        return self._features

    @property
    def readings(self) -> dict[str, str]:
        return self._readings

    @property
    def has_study(self) -> bool:
        return bool(self.study or (self.network and self.network.outages))

    @property
    def surveys(self) -> dict[ProfileFile, Survey]:
        return self._surveys

    @property
    def knows_toughness(self) -> bool:
        """New pipe is ordered with it. That of an existing line must be stated."""
        return not self.existing or "toughness" in self.pipe.model_fields_set

    @property
    def has_line(self) -> bool:
        return "route" in self.model_fields_set

    @property
    def lists(self) -> dict[str, tuple[Any, ...]]:
        return self._lists

    @property
    def source(self) -> Source:
        return self._source

    @property
    def files(self) -> dict[str, bytes]:
        return self._files

    def least_pressure(self, fluid: Fluid) -> float:
        """What the whole line must stay above."""
        if fluid.kind in PUMPED_KINDS:
            vapour = getattr(fluid, "vapour_pressure", None) or 0.0
            return max(self.hydraulics.min_pressure or Gauged(self.conditions.atmospheric_pressure), vapour)
        return self.hydraulics.min_pressure or 0.0

    @property
    def pump_curve(self) -> tuple[CurvePoint, ...]:
        """As listed or as read from its file. Empty if there is none."""
        stated = self.boosting and self.boosting.pump and self.boosting.pump.curve
        return stated if isinstance(stated, tuple) else self.lists.get(CURVE, ())

    @property
    def network_items(self) -> tuple[tuple[Node, ...], tuple[Link, ...]]:
        """Its nodes and pipes, as listed or as read from their files."""
        assert self.network
        nodes, pipes = self.network.nodes, self.network.pipes
        return (
            nodes if isinstance(nodes, tuple) else self.lists.get(NODES, ()),
            pipes if isinstance(pipes, tuple) else self.lists.get(PIPES, ()),
        )

    @property
    def valves(self) -> tuple[Valve, ...]:
        stated = self.network.valves if self.network else ()
        return stated if isinstance(stated, tuple) else self.lists.get(VALVES, ())

    def problem(self, key: str, message: str, remedy: str) -> Problem:
        """At a key of the spec, or at the row of a table that stands for a list."""
        item = re.fullmatch(r"([\w.]+)\[(\d+)]\.?(.*)", key)
        if item and item[1] in self._rows:
            table = table_file(lookup(self, item[1]))
            assert table
            return Problem(table.file, self._rows[item[1]][int(item[2])], item[3], message, remedy)
        return self.source.problem(key, message, remedy)

    @property
    def driver(self) -> str:
        """What drives the machines: as stated, or else as the other keys imply."""
        if self.boosting and self.boosting.driver:
            return self.boosting.driver
        written = self.source.written
        if "boosting.heat_rate" in written or "economics.fuel_price" in written:
            return "fuel"
        return "fuel" if self.fluid.kind == "gas" and "economics.energy_price" not in written else "electric"

    def refuse(self, key: str, message: str, remedy: str) -> SpecError:
        """An input error that shows only once the design is computed."""
        return SpecError([self.problem(key, message, remedy)])


def lookup(model: Model, key: str) -> Any:
    """The value at a key such as `route.segments[2].length`, or None if a section on the way is absent."""
    found: Any = model
    for part in key.replace("]", "").replace("[", ".").split("."):
        if isinstance(found, Model):
            names = {info.alias or name: name for name, info in type(found).model_fields.items()}
            found = getattr(found, names[part]) if part in names else None
        else:
            found = found[int(part)] if isinstance(found, tuple) and part.isdecimal() else None
    return found
