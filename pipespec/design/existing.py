"""A line in service: what its records leave open, and each feature of metal loss at its own pressure."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pipespec.data.pipes import Grade, tensile_strength
from pipespec.data.references import B31G, DNV_F101, Citation
from pipespec.design.pipe.checks import with_service
from pipespec.design.pipe.existing import ExistingZone, from_before_the_rules
from pipespec.design.pipe.zones import Zone
from pipespec.design.system.limits import Limit
from pipespec.design.testing import least_hold
from pipespec.design.whole.model import Design
from pipespec.methods import metal_loss
from pipespec.methods.constants import Array
from pipespec.record.checks import TOLERANCE, Check, Gap
from pipespec.record.text import Quantity, Text, chainage
from pipespec.spec.fields import AUTO
from pipespec.spec.sections.existing import Anomalies, Existing, Features


def _design_factor(zone: Zone) -> float:
    """After a change of class, a worse seam is given a higher factor, to the same stress. A feature is not."""
    code = zone.rules.code.model_copy(update={"joint_factor": None})
    seamless = replace(zone, rules=replace(zone.rules, seam="seamless", code=code))
    return min(zone.factor("design_factor"), seamless.factor("design_factor"))


@dataclass(frozen=True, eq=False)
class Losses:
    """Each array has an entry for each feature. Pressures are gauge."""

    asked: Anomalies
    features: Features
    design: Design

    @property
    def clause(self) -> Citation:
        return (DNV_F101 if self.asked.method == "dnv_f101" else B31G).cite(confirmed=False)

    def _flow_stress(self, grade: Grade) -> float:
        return float(
            metal_loss.flow_stress(self.asked.method, grade.smys, max(tensile_strength(grade), grade.smys))
        )

    @cached_property
    def _of_zones(self) -> Array:
        """Diameter, wall, flow stress, and the factors of safety and temperature.

        A feature on the edge of two zones is in the later.
        """
        zones, method = self.design.run.main_zones, self.asked.method
        rows = [
            (
                z.pipe.outside_diameter,
                z.pipe.wall,
                self._flow_stress(z.pipe.grade),
                _design_factor(z)
                * z.material_factor
                * (metal_loss.DNV_MODEL_FACTOR if method == "dnv_f101" else 1),
                z.factor("temperature_factor"),
            )
            for z in zones
        ]
        starts = [zone.stretch.start for zone in zones[1:]]
        return np.asarray(np.array(rows)[np.searchsorted(starts, self.features.chainage, side="right")].T)

    @cached_property
    def diameter(self) -> Array:
        """The larger of the spec's and the table's."""
        return np.asarray(np.fmax(self._of_zones[0], self.features.diameter))

    @cached_property
    def _listed_strength(self) -> Array:
        stress = {grade: self._flow_stress(grade) if grade else np.nan for grade in set(self.features.grades)}
        return np.array([stress[grade] for grade in self.features.grades])

    @property
    def other_pipe(self) -> NDArray[np.intp]:
        """Those whose diameter or grade in the table is not the spec's, beyond rounding."""
        ratios = np.array(
            [self.features.diameter / self._of_zones[0], self._listed_strength / self._of_zones[2]]
        )
        return np.flatnonzero((np.abs(ratios - 1) > 0.02).any(axis=0))

    @cached_property
    def wall(self) -> Array:
        return np.where(np.isnan(self.features.wall), self._of_zones[1], self.features.wall)

    @property
    def other_wall(self) -> NDArray[np.intp]:
        """Those whose wall in the table is further from the spec's than a mill's tolerance."""
        return np.flatnonzero(np.abs(self.wall / self._of_zones[1] - 1) > 0.125)

    @cached_property
    def strength(self) -> Array:
        """The flow stress, by the lower of the spec's grade and the table's."""
        return np.asarray(np.fmin(self._of_zones[2], self._listed_strength) * self._of_zones[4])

    @property
    def factor(self) -> Array:
        """Safe over failure pressure."""
        return np.asarray(self._of_zones[3])

    @cached_property
    def share(self) -> Array:
        found = np.fmax(self.features.share, self.features.depth / self.wall)
        return np.minimum(found + self.asked.depth_tolerance, 1.0)

    @cached_property
    def pressure(self) -> Array:
        """The highest that each sees, flowing or shut in; or its surge, over the code's margin for one."""
        design = self.design
        peaks = (
            each.gauge / design.run.incidental_ratio
            for each in (design.surged.every if design.surged else ())
        )
        highest: Array = np.max([design.envelope.gauge, *peaks], axis=0)
        return np.interp(self.features.chainage, design.line.grid.distance, highest)

    def defect(self, length: Array, at: slice | int = slice(None)) -> metal_loss.Defect:
        return metal_loss.defect(
            self.asked.method, self.strength[at], self.diameter[at], self.wall[at], length
        )

    @cached_property
    def failure(self) -> Array:
        """One through the wall holds nothing."""
        return np.where(
            self.share < 1,
            self.defect(self.features.length).failure_pressure(self.share * (self.share < 1)),
            0.0,
        )

    @cached_property
    def safe(self) -> Array:
        return self.factor * self.failure

    @property
    def deepest(self) -> float:
        return metal_loss.DEEPEST["b31g"]

    def allowed_share(self, length: Array, at: slice | int = slice(None)) -> Array:
        found = self.defect(length, at).share_failing_at(self.pressure[at] / self.factor[at])
        return np.asarray(np.minimum(found, self.deepest))

    @cached_property
    def used(self) -> Array:
        """Its pressure over its safe pressure."""
        return self.pressure / np.maximum(self.safe, 1.0)

    @cached_property
    def unsafe(self) -> NDArray[np.bool_]:
        return (self.used > 1 + TOLERANCE) | (self.share > self.deepest * (1 + TOLERANCE))

    @cached_property
    def life(self) -> Array:
        """From the inspection. NaN with no rate of growth."""
        spare = np.maximum(self.allowed_share(self.features.length) - self.share, 0.0)
        return np.asarray(spare * self.wall / (self.asked.growth_rate or np.nan))

    @property
    def limit(self) -> Limit:
        """What each will still bear at the next inspection."""
        growth = (self.asked.growth_rate or 0.0) * (self.asked.interval or 0.0) / self.wall
        then = np.maximum(self.share, np.minimum(self.share + growth, self.deepest))
        lasting = self.factor * self.defect(self.features.length).failure_pressure(then * (then < 1))
        return Limit(self.features.chainage, self.features.chainage, np.minimum(self.safe, lasting))

    @cached_property
    def to_dig(self) -> NDArray[np.intp]:
        """Those that are unsafe, worst first, and then those that will be by the next inspection, soonest first."""
        due = np.flatnonzero(self.unsafe | (self.life * (1 + TOLERANCE) < (self.asked.interval or 0.0)))
        severity = np.maximum(self.used, self.share / self.deepest)[due]
        return due[np.lexsort((-severity, np.nan_to_num(self.life[due])))]

    def checks(self) -> Iterator[Check]:
        def check(name: str, at: np.intp, demand: float, limit: float, kind: str) -> Check:
            where, feature = float(self.features.chainage[at]), self.features.names[at]
            safe = Quantity(float(self.safe[at]), "gauge")
            remedy = Text(f"remedy.anomalies.{name}", name=feature, at=chainage(where), safe=safe)
            return Check(
                f"anomalies.{name}",
                float(demand),
                float(limit),
                kind,
                remedy,
                self.clause,
                name == "life",
                where,
            )

        yield check("pressure", at := self.used.argmax(), self.pressure[at], self.safe[at], "gauge")
        yield check("depth", at := self.share.argmax(), self.share[at], self.deepest, "percent")
        if self.asked.interval:
            yield check("life", at := self.life.argmin(), self.life[at], self.asked.interval, "years")


@dataclass(frozen=True, eq=False)
class InService:
    records: Existing
    features: Features | None
    # The keys of `pipe` that the spec states.
    stated: set[str]
    design: Design

    @property
    def zones(self) -> list[ExistingZone]:
        return [zone for zone in self.design.zones if isinstance(zone, ExistingZone)]

    @property
    def limiting(self) -> ExistingZone:
        """The first of those whose MAOP is lowest."""
        return min(self.zones, key=lambda zone: round(zone.maop))

    @cached_property
    def losses(self) -> Losses | None:
        asked = self.records.anomalies
        return Losses(asked, self.features, self.design) if asked and self.features else None

    def checks(self) -> Iterator[Check]:
        yield from self.test_checks()
        yield from self.losses.checks() if self.losses else ()

    def limits(self) -> list[Limit]:
        return [self.losses.limit] if self.losses else []

    def test_checks(self) -> Iterator[Check]:
        """A test from before the rules had no least length."""
        records, first_rules = self.records, self.design.brief.rules.book.setting("history.installed_by", 0)
        if (
            "test_duration" in records.model_fields_set
            and (records.tested or records.installed or np.inf) > first_rules
            and (hold := least_hold(self.design.system))
        ):
            least, clause, zone = hold
            remedy = with_service(
                Text("remedy.existing.test_duration", value=Quantity(least, "duration")), zone, "test.hold"
            )
            yield Check(
                "existing.test_duration", records.test_duration, least, "duration", remedy, clause, True
            )

    def gaps(self) -> Iterator[Gap]:
        records, rules = self.records, self.design.brief.rules
        if rules.flange_class == AUTO:
            yield Gap("existing.flanges", "pipe.flange_class")
        if rules.book.for_gas and from_before_the_rules(records, rules.book) and not records.highest_pressure:
            yield Gap("existing.past", "existing.highest_pressure")
        if "seam" not in self.stated and not rules.code.joint_factor:
            yield Gap("existing.seam", "pipe.seam")
        if self.design.brief.medium.needs_arrest and "toughness" not in self.stated:
            yield Gap("existing.arrest", "pipe.toughness")
        yield Gap("existing.defects")
        if not (asked := records.anomalies):
            yield Gap("existing.anomalies", "existing.anomalies")
            return
        yield Gap("existing.clusters")
        if "depth_tolerance" not in asked.model_fields_set:
            yield Gap("existing.tolerance", "existing.anomalies.depth_tolerance")
        if not asked.interval:
            yield Gap("existing.growth", "existing.anomalies.interval")

    def relies(self) -> Iterator[Text]:
        yield Text("relies.records")
        if any(len(zone.bases) > 1 for zone in self.zones):
            yield Text("relies.class_study")
