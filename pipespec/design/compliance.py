"""The compliance matrix: a status for every requirement of the rulebook, and the provisions among them."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from pipespec.codes.code import Code
from pipespec.codes.model import PROHIBITIONS
from pipespec.codes.rulebook import CitedDuty
from pipespec.codes.situation import ABOVE_GROUND, WATER, Situation
from pipespec.data.references import Citation
from pipespec.design.duties import Setting
from pipespec.record.checks import Check
from pipespec.record.requirements import Provision, Requirement, Standing
from pipespec.record.text import Quantity, Text

Where = Callable[[Situation], bool]


def _anywhere(place: Situation) -> bool:
    return True


def _steel(place: Situation) -> bool:
    return place.material == "steel"


def _plastic(place: Situation) -> bool:
    return not _steel(place)


def _buried(place: Situation) -> bool:
    return place.crossing not in ABOVE_GROUND


def _of_pipeline(place: Situation) -> bool:
    return "block_valve" in place.has or place.crossing != "metering_station"


class Subject(NamedTuple):
    """Some of a rulebook's rules, and what tells whether they are met.

    With none of its checks made, it is met if the design was worked out from it, which `worked` shows.
    """

    name: str
    keys: tuple[str, ...]
    where: Where
    checks: tuple[str, ...] = ()
    # The ids of results, of which one is enough. None if the design always follows from it.
    worked: tuple[str, ...] | None = ()


_WALLS = ("pipe.wall", "station.header.wall")
SUBJECTS = (
    Subject(
        "scope",
        ("scope", "hydrogen.max_water", "hydrogen.caution_smys", "hydrogen.caution_pressure"),
        _steel,
        ("code.scope",),
    ),
    Subject("gas_quality", ("gas_quality",), _steel, ("code.gas_quality",)),
    Subject("wall", ("wall",), _steel, _WALLS),
    Subject("yield_strength", ("yield_strength",), _steel, ("code.factors",), None),
    Subject("design_factor", ("design_factor",), _steel, (*_WALLS, "code.factors")),
    Subject("joint_factor", ("joint_factor",), _steel, (*_WALLS, "code.factors")),
    Subject("temperature_factor", ("temperature_factor",), _steel, (*_WALLS, "code.factors")),
    Subject("material_factor", ("hydrogen.material_factor",), _steel, _WALLS),
    Subject("combined", ("stress",), lambda at: _steel(at) and _of_pipeline(at), ("pipe.combined_stress",)),
    Subject(
        "plastic",
        ("plastic.designs", "plastic.sdrs"),
        _plastic,
        ("pipe.wall", "pipe.pressure_cap", "pipe.largest_size"),
    ),
    Subject(
        "plastic_temperature",
        ("plastic.derating", "plastic.min_temperature"),
        _plastic,
        ("pipe.temperature_range",),
    ),
    Subject("plastic_test", ("plastic.test",), _plastic, ("pipe.test_pressure", "pipe.highest_test"), None),
    Subject("test", ("test.factor",), _steel, ("pipe.test_pressure", "existing.maop", "code.factors"), None),
    Subject("leak_test", ("test.min_pressure",), _steel, ("pipe.test_pressure", "existing.maop"), None),
    Subject(
        "hold",
        ("test.hold",),
        _steel,
        ("testing.hold_time", "existing.test_duration"),
        ("testing.hold_time",),
    ),
    Subject(
        "pneumatic",
        ("test.pneumatic",),
        lambda at: _steel(at) and at.medium != WATER,
        ("testing.medium", "pipe.test_stress"),
    ),
    Subject(
        "maop", ("maop",), _anywhere, (*_WALLS, "pipe.design_pressure", "pipe.flange_class", "existing.maop")
    ),
    Subject("cover", ("cover", "extra_cover"), _buried, ("route.cover",)),
    Subject(
        "valves",
        ("valves.spacing", "valves.counting", "valves.max_apart"),
        _of_pipeline,
        ("route.valve_spacing",),
        ("route.block_valves",),
    ),
    Subject(
        "isolation",
        ("valves.isolation",),
        lambda at: (
            not at.offshore and (at.crossing == "water" or at.high_consequence or at.location_class > 2)
        ),
        ("route.bank_valves", "route.valve_reach"),
        ("route.block_valves",),
    ),
    Subject(
        "overpressure",
        ("overpressure",),
        _anywhere,
        ("station.relief.accumulation", "station.relief.hoop_stress", "surge.pressure"),
    ),
    Subject("buildings", ("buildings",), lambda at: at.fluid in ("gas", "hydrogen"), (), ("counted",)),
    Subject(
        "impact_radius",
        ("impact_radius",),
        lambda at: at.impact_radius is not None,
        (),
        ("pipe.impact_radius",),
    ),
    Subject("odorisation", ("odorisation",), _anywhere, ("code.odorisation",)),
    Subject("fracture", ("fracture",), lambda at: at.fluid == "carbon_dioxide", ("fracture.arrest",)),
    Subject("class_change", ("class_change",), lambda at: "class_change" in at.has, ("existing.maop",)),
    Subject(
        "history",
        ("history",),
        lambda at: at.existing and at.fluid in ("gas", "hydrogen"),
        ("existing.maop",),
    ),
)
# A subject is not assessed while this is named as a gap, whatever was checked of it elsewhere.
_GAPS = {"cover": "route.cover", "history": "existing.past", "isolation": "route.bank_valves"}


def subjects_of(key: str) -> list[Subject]:
    """Those of a rule, or of all the rules under a section."""
    return [
        subject
        for subject in SUBJECTS
        if any(f"{key}.".startswith(f"{own}.") or own.startswith(f"{key}.") for own in subject.keys)
    ]


def _clauses(code: Code, keys: Collection[str]) -> list[Citation]:
    """Each once. A case that only lifts a limit is no requirement."""
    found: dict[str, Citation] = {}
    for key, rule in ((key, code.rules[key]) for key in keys):
        # With no figure, a test medium is prohibited.
        limiting = [
            each.clause for each in reversed(rule.branches) if any(each.values) or key == "test.pneumatic"
        ]
        for clause in limiting if rule.branches else [rule.clause]:
            found.setdefault(str(clause), clause)
    return list(found.values())


@dataclass(frozen=True, eq=False)
class Compliance:
    setting: Setting
    needs_odorant: bool
    checks: Mapping[str, Check]
    # The ids of the results, and of the gaps.
    worked: Collection[str]
    gaps: Collection[str]

    def _binding(self, subject: Subject, keys: Collection[str]) -> set[str]:
        """The clauses that set a limit somewhere in this design."""
        code, places = self.setting.code, [*filter(subject.where, self.setting.places)]
        if not places or (subject.name == "odorisation" and not self.needs_odorant):
            return set()
        rulings = (code.ruling(key, place) for key in keys if code.rules[key].branches for place in places)
        found = {str(ruling.clause) for ruling in rulings if ruling and ruling.value}
        # How valves are counted means nothing where none are asked for.
        found |= {
            str(code.rules[key].clause)
            for key in keys
            if not code.rules[key].branches and key != "valves.counting"
        }
        failed = (self.checks[id] for id in subject.checks if id in self.checks)
        return found | {
            str(check.clause) for check in failed if check.status == "fail" and subject.name == "pneumatic"
        }

    def _standing(self, subject: Subject, clause: Citation, siblings: Collection[str]) -> Standing:
        made = [self.checks[id] for id in subject.checks if id in self.checks]
        if failed := [str(check.clause) for check in made if check.status == "fail"]:
            # Only the worst place of a check is kept, so under another clause's failure this one is unknown.
            return (
                "not_met"
                if any(own == str(clause) or own not in siblings for own in failed)
                else "not_assessed"
            )
        if _GAPS.get(subject.name) in self.gaps:
            return "not_assessed"
        if subject.name == "overpressure" or (subject.name == "odorisation" and not made):
            return "provision"
        return (
            "met"
            if made or subject.worked is None or any(id in self.worked for id in subject.worked)
            else "not_assessed"
        )

    def _of_subject(self, subject: Subject) -> Iterator[Requirement]:
        code = self.setting.code
        keys = [key for key in code.rules if subject in subjects_of(key)]
        clauses, binding = _clauses(code, keys), self._binding(subject, keys)
        for clause in clauses:
            applies = str(clause) in binding
            standing = self._standing(subject, clause, [*map(str, clauses)]) if applies else "not_applicable"
            checks = tuple(id for id in subject.checks if applies and id in self.checks)
            yield Requirement(subject.name, clause, Text(f"requirement.{subject.name}"), standing, checks)

    def _provision(self, cited: CitedDuty) -> Provision | None:
        duty = cited.duty
        if not duty.wall_for:
            return Provision(duty.id, duty.shall, cited.clause, duty.routine) if duty.shall else None
        if not (needed := self.setting.thicker_pipe(cited)):
            return None
        pipe = needed.zone.pipe
        walls = {"needed": Quantity(needed.wall, "diameter"), "wall": Quantity(pipe.wall, "diameter")}
        message = Text("relies.thicker_pipe", duty=duty.shall or "", grade=pipe.grade.name, **walls)
        return Provision(duty.id, message, cited.clause, duty.routine)

    def _of_duty(self, cited: CitedDuty) -> Requirement:
        duty = cited.duty
        if not any(map(cited.applies, self.setting.places)):
            return Requirement(duty.id, cited.clause, duty.subject, "not_applicable")
        broken, provision = self.setting.is_broken(cited), self._provision(cited)
        made = [id for id in duty.checks or () if id in self.checks]
        made += [PROHIBITIONS[str(duty.prohibits)]] if broken else []
        checked = bool(made) if duty.any_check else len(made) == len(duty.checks or ())
        decided = (
            checked
            and (duty.checks or duty.prohibits or duty.wall_for)
            and duty.prohibits not in self.setting.features.unknown
        )
        standing: Standing = "met" if decided else "not_assessed"
        if broken or any(self.checks[id].status == "fail" for id in made):
            standing = "not_met"
        elif provision:
            standing = "provision"
        return Requirement(duty.id, cited.clause, duty.subject, standing, tuple(made), provision)

    def requirements(self) -> list[Requirement]:
        found = [row for subject in SUBJECTS for row in self._of_subject(subject)]
        for at, row in enumerate(found):
            if row.status == "provision" or (row.id == "odorisation" and self.needs_odorant):
                key = "relies.odorant" if row.id == "odorisation" else "relies.overpressure"
                found[at] = row._replace(
                    provision=Provision(
                        key.removeprefix("relies."), Text(key), row.clause, routine=row.id == "overpressure"
                    )
                )
        return [*found, *map(self._of_duty, self.setting.code.book.duties.values())]
