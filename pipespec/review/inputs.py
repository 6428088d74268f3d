"""What changed between two specs, by meaning: their validated values are compared, not their text."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, is_dataclass
from difflib import SequenceMatcher
from typing import Any

import numpy as np

from pipespec.codes.comparing import changes
from pipespec.record.text import Phrase, Quantity, Text
from pipespec.spec.fields import Model
from pipespec.spec.model import Spec
from pipespec.spec.sections.composition import Composition
from pipespec.spec.sections.survey import Survey
from pipespec.spec.source import join

# Beyond this, pairing the items of two lists costs more than it tells.
_LONGEST_ALIGNED = 2000
_SURVEYED_TO = 1e-4


@dataclass(frozen=True)
class InputChange:
    """None stands for what is absent. `key` is that in the new spec, if it is there."""

    key: str
    old: Phrase
    new: Phrase
    # The name of the list item that it is in.
    within: str = ""


def _fields(model: Model) -> dict[str, Any]:
    return {info.alias or name: getattr(model, name) for name, info in type(model).model_fields.items()}


def canonical(value: Any) -> Any:
    """Equal for values that mean the same."""
    if isinstance(value, float):
        return float(f"{value:.9g}") if math.isfinite(value) else str(value)
    if isinstance(value, Composition):
        value = value.fractions
    elif isinstance(value, Model):
        value = _fields(value)
    elif is_dataclass(value) and not isinstance(value, type):
        value = astuple(value)
    if isinstance(value, dict):
        return tuple(sorted((key, canonical(each)) for key, each in value.items()))
    return tuple(map(canonical, value)) if isinstance(value, tuple) else value


def _name(item: Any) -> str:
    return str(getattr(item, "name", None) or getattr(item, "id", None) or getattr(item, "check", None) or "")


def _outline(survey: Survey) -> Text:
    low, high = (
        Quantity(float(each), "elevation") for each in (survey.elevation.min(), survey.elevation.max())
    )
    start, end = (Quantity(float(each), "distance") for each in survey.distance[[0, -1]])
    return Text("diff.survey", points=len(survey.distance), start=start, end=end, low=low, high=high)


def _resurveyed(old: Survey, new: Survey, key: str) -> Iterator[InputChange]:
    """One line, however many points moved. The same ground saved another way is no change."""
    at = np.union1d(old.distance, new.distance)
    moved = np.abs(np.interp(at, new.distance, new.elevation) - np.interp(at, old.distance, old.elevation))
    if moved.max() > _SURVEYED_TO:
        first, last = (Quantity(float(each), "distance") for each in at[moved > _SURVEYED_TO][[0, -1]])
        most = Quantity(float(moved.max()), "length")
        yield InputChange(
            key,
            _outline(old),
            Text("diff.survey_moved", outline=_outline(new), most=most, first=first, last=last),
        )
    elif np.abs(new.distance[[0, -1]] - old.distance[[0, -1]]).max() > _SURVEYED_TO:
        yield InputChange(key, _outline(old), _outline(new))


@dataclass(frozen=True)
class _Comparison:
    old: Spec
    new: Spec

    def _shown(self, spec: Spec, key: str, value: Any) -> Phrase:
        written = spec.source.written
        if key in written:
            return written[key]
        if value is None:
            return None
        under = [
            (other[len(key) :].lstrip("."), text)
            for other, text in written.items()
            if other.startswith((f"{key}.", f"{key}["))
        ]
        if under:
            return ", ".join(
                text if part.startswith("[") and "." not in part else f"{part}: {text}"
                for part, text in under
            )[:300]
        if isinstance(value, Model) and key not in spec.source.lines:
            return ", ".join(
                f"{name}: {getattr(each, 'value', each)}" for name, each in _fields(value).items() if each
            )[:300]
        return Text("word.default")

    def _items(
        self, keys: tuple[str, str], old: Sequence[Any], new: Sequence[Any], within: str
    ) -> Iterator[InputChange]:
        before_marks, after_marks = ([_name(each) or canonical(each) for each in side] for side in (old, new))
        blocks: Sequence[tuple[str, int, int, int, int]] = [("replace", 0, len(old), 0, len(new))]
        if max(len(old), len(new)) <= _LONGEST_ALIGNED:
            blocks = SequenceMatcher(None, before_marks, after_marks, autojunk=False).get_opcodes()
        for _, first, last, start, end in blocks:
            for step in range(max(last - first, end - start)):
                i, j = first + step, start + step
                before, after = old[i] if i < last else None, new[j] if j < end else None
                yield from self.between(
                    (join(keys[0], i), join(keys[1], j)), before, after, _name(after or before) or within
                )

    def between(self, keys: tuple[str, str], old: Any, new: Any, within: str = "") -> Iterator[InputChange]:
        if canonical(old) == canonical(new):
            return
        if isinstance(old, Composition) and isinstance(new, Composition):
            for name in old.fractions | new.fractions:
                was, now = (Quantity(each.fractions.get(name, 0.0), "mole_fraction") for each in (old, new))
                if canonical(was) != canonical(now):
                    yield InputChange(join(keys[1], name), was, now)
        elif isinstance(old, Model) and isinstance(new, Model):
            before, after = _fields(old), _fields(new)
            for name in before | after:
                yield from self.between(
                    (join(keys[0], name), join(keys[1], name)), before.get(name), after.get(name), within
                )
        elif isinstance(old, tuple) and isinstance(new, tuple) and isinstance((old or new)[0], Model):
            yield from self._items(keys, old, new, within)
        else:
            shown = self._shown(self.old, keys[0], old), self._shown(self.new, keys[1], new)
            # The same words can mean another value only through other keys, which are told themselves.
            if shown[0] != shown[1]:
                yield InputChange(keys[new is not None], *shown, within)

    def _swept_files(self) -> Iterator[InputChange]:
        """These are compared as bytes, with a shapefile's companions, since only the study's runs read them."""
        for key, values in self.new.study.swept.items() if self.new.study else ():
            stems = {value.rpartition(".")[0] for value in values if value in self.new.files}
            for name in sorted(self.old.files.keys() & self.new.files.keys()):
                before, after = (spec.files[name].replace(b"\r\n", b"\n") for spec in (self.old, self.new))
                if name.rpartition(".")[0] in stems and before != after:
                    yield InputChange(f"study.sweep.{key}", name, Text("diff.other_content"))

    def files(self) -> Iterator[InputChange]:
        for key in self.old.lists.keys() & self.new.lists.keys():
            before, after = ([canonical(each) for each in spec.lists[key]] for spec in (self.old, self.new))
            if before != after:
                changed = sum(each not in before for each in after)
                yield InputChange(
                    key,
                    Text("diff.items", count=len(before)),
                    Text("diff.items_changed", count=len(after), changed=changed),
                )
        surveys = [spec.route.survey if spec.has_line else None for spec in (self.old, self.new)]
        if surveys[0] and surveys[1]:
            yield from _resurveyed(surveys[0], surveys[1], "route.profile")
        for profile in (profile for profile in self.old.surveys if profile in self.new.surveys):
            yield from _resurveyed(self.old.surveys[profile], self.new.surveys[profile], "network.pipes")
        yield from self._swept_files()
        if self.old.code.file and self.new.code.file:
            for key, was, now in changes(self.old.code.rules.book, self.new.code.rules.book):
                yield InputChange(f"code.file.{key}", was, now)
        old, new = self.old.features, self.new.features
        if old and new and (changed := len({*new.rows} - {*old.rows})) + len({*old.rows} - {*new.rows}):
            yield InputChange(
                "existing.anomalies",
                Text("diff.items", count=len(old.names)),
                Text("diff.items_changed", count=len(new.names), changed=changed),
            )
        for part in self.old.house_style.keys() & self.new.house_style.keys():
            if self.old.house_style[part] != self.new.house_style[part]:
                yield InputChange(
                    f"project.{part}", getattr(self.old.project, part), Text("diff.other_content")
                )
        logos = [spec.files.get(spec.project.logo or "") for spec in (self.old, self.new)]
        if all(logos) and logos[0] != logos[1]:
            yield InputChange("project.logo", self.old.project.logo, Text("diff.other_picture"))


def changed_inputs(old: Spec, new: Spec) -> list[InputChange]:
    comparison = _Comparison(old, new)
    return [*comparison.between(("", ""), old, new), *sorted(comparison.files(), key=lambda each: each.key)]
