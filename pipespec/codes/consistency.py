"""What must hold between the rules of one rulebook, with all that it inherits."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from pipespec.codes.rulebook import CLASSES_OF_NONE, Rulebook
from pipespec.spec.errors import Refusal

# A rulebook that has the first of each row needs the rest.
_NEEDS = (
    ("wall.formula", "design_factor"),
    ("design_factor", "wall.formula"),
    ("wall.thickness", "wall.formula"),
    ("test.hold", "test.factor"),
    ("test.min_pressure", "test.factor"),
    ("test.pneumatic", "test.factor"),
    ("valves.counting", "valves.spacing"),
    ("valves.max_apart", "valves.spacing"),
    ("overpressure.floor", "overpressure.bands"),
    ("overpressure.cap", "overpressure.bands"),
    ("buildings.length", "buildings.max_counts"),
    ("buildings.max_counts", "buildings.length"),
    ("history.installed_by", "history.tested_by"),
    ("history.tested_by", "history.installed_by"),
    ("hydrogen.caution_smys", "hydrogen.caution_pressure"),
    ("hydrogen.caution_pressure", "hydrogen.caution_smys"),
    ("hydrogen.material_factor.rows", "hydrogen.material_factor.pressures"),
    ("hydrogen.material_factor.pressures", "hydrogen.material_factor.rows"),
    (
        "plastic.designs",
        "plastic.derating.temperatures",
        "plastic.derating.grades",
        "plastic.sdrs",
        "plastic.test.factor",
    ),
    ("plastic.derating.grades", "plastic.designs"),
)
_NAMED = ("odorisation.rule", "class_change.rule", "valves.isolation")
_TABLES = (
    ("hydrogen.material_factor.pressures", "hydrogen.material_factor.rows"),
    ("plastic.derating.temperatures", "plastic.derating.grades"),
)
# These must give a value wherever there is pipe.
_EVERYWHERE = ("design_factor", "joint_factor", "test.factor", "plastic.test.factor")
# What is not yet known when a rule is asked.
_FOR_DUTIES = {"has", "impact_radius"}
_AFTER_THE_WALL = {"stress", "diameter_ratio", "joint_factor"}
_BEFORE_THE_WALL = ("design_factor", "joint_factor")


def _of_tables(book: Rulebook) -> Iterator[Refusal]:
    for columns, rows in (keys for keys in _TABLES if book.rules.keys() >= set(keys)):
        heads: Any = book.rules[columns].setting
        if any(first >= second for first, second in pairwise(heads)):
            yield Refusal("these do not rise", "put them in order", columns)
        if not book.rules[rows].setting or any(
            len(row) != len(heads) for row in book.rules[rows].setting.values()
        ):
            yield Refusal(f"each row needs {len(heads)} values", "give one for each column", rows)
    for key in ("temperature_factor.table", "overpressure.bands", "plastic.designs"):
        if key in book.rules and not book.rules[key].setting:
            yield Refusal("the list is empty", "give at least one item", key)
    designs = book.rules.get("plastic.designs")
    if designs and designs.setting and all(design.when for design in designs.setting):
        yield Refusal("each of these has a condition", "give one that is always open", "plastic.designs")


def faults(book: Rulebook) -> Iterator[Refusal]:
    if not book.fluids:
        yield Refusal("this key is required", "list the fluids that it covers, or add based_on", "fluids")
    for key, *others in (row for row in _NEEDS if row[0] in book.rules):
        yield from (
            Refusal(f"this needs {other}", "add it", key) for other in others if other not in book.rules
        )
    highest = book.classes or CLASSES_OF_NONE
    for key in (key for key in _NAMED if key in book.rules and highest != CLASSES_OF_NONE):
        yield Refusal("this rule is for four classes", "remove it, and state a duty instead", key)
    conditions = {
        key: [when for branch in rule.branches for when in branch.when] for key, rule in book.rules.items()
    }
    conditions["duties"] = [
        when for cited in book.duties.values() for when in (*cited.duty.when, *cited.duty.unless)
    ]
    for key, own in conditions.items():
        if any(max(when.location_class or (1,)) > highest for when in own) and (
            key == "duties" or book.rules[key].classes == highest
        ):
            yield Refusal(f"{book.name} has no such class", f"give one from 1 to {highest}", key)
    base = book.based_on
    inherited = [cited.duty for id, cited in book.duties.items() if base and base.duties.get(id) is cited]
    if (
        base
        and (base.classes or CLASSES_OF_NONE) != highest
        and any(when.location_class for duty in inherited for when in duty.when)
    ):
        yield Refusal(
            f"this comes from {base.name}, whose classes are not this rulebook's",
            "state it for each class",
            "duties",
        )
    for key, rule in book.rules.items():
        if key in _EVERYWHERE and all(branch.when for branch in rule.branches):
            yield Refusal("this has no general value", "add general", key)
        by_class = "location_class" in rule.facts and rule.classes != highest
        if by_class or any(len(branch.values) not in (1, book.classes) for branch in rule.branches):
            message = f"this comes from {rule.source}, whose classes are not this rulebook's"
            yield Refusal(message, "state it for each class", key)
        barred = _FOR_DUTIES | (_AFTER_THE_WALL if key in _BEFORE_THE_WALL else set())
        for name in sorted(barred & rule.facts):
            yield Refusal(f"this cannot depend on {name}", "remove that condition", key)
    if (counts := book.rules.get("buildings.max_counts")) and (
        [*counts.setting] != sorted(set(counts.setting)) or 0 < book.classes <= len(counts.setting)
    ):
        yield Refusal(
            "these do not rise, or outnumber the classes",
            "give one less than the classes at most",
            "buildings.max_counts",
        )
    yield from _of_tables(book)
