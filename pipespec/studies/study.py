"""A study's rows, and what they say."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from pipespec.methods.chance import wilson_interval
from pipespec.methods.constants import Array
from pipespec.record import export, glossary
from pipespec.record.blocks import Cell, Column, Table
from pipespec.record.model import Results
from pipespec.record.text import Text
from pipespec.resolving import resolve
from pipespec.spec.errors import suggest
from pipespec.spec.model import Spec
from pipespec.spec.reading.attachments import Fetch, beside
from pipespec.spec.reading.varying import Varier
from pipespec.spec.sections import study as section
from pipespec.spec.translation import in_its_language
from pipespec.studies.plan import Run, runs_of, study_of, try_keys
from pipespec.studies.runner import Job, Row, runner_of
from pipespec.studies.workers import finished
from pipespec.units.parse import split
from pipespec.units.registry import UnitError

PERCENTILES = (5, 10, 50, 90, 95)
ANY = "any"


@dataclass(frozen=True)
class Chance:
    """That a check fails, with its 95 % interval."""

    failures: int
    share: float
    low: float
    high: float


def _as_number(text: str) -> tuple[float, str] | None:
    try:
        return split(text)
    except UnitError:
        return None


@dataclass
class Study:
    """`results` are those of the spec as written. `rows` has one for each run, with SI values."""

    results: Results
    asked: section.Study
    runs: Sequence[Run]
    # The spec as written, as a row.
    base: Row
    rows: list[Row] = field(default_factory=list)

    def of_kind(self, kind: str) -> list[Row]:
        return [row for row in self.rows if row.run.kind == kind]

    @property
    def outputs(self) -> list[str]:
        return list(dict.fromkeys((*(self.asked.outputs or ()), *self.base.values)))

    @property
    def counted(self) -> list[Row]:
        """The random runs whose values the spec accepts."""
        return [row for row in self.of_kind("random") if row.status != "invalid"]

    @property
    def chances(self) -> dict[str, Chance]:
        """By check id, and under `any`. A check that a failed run could not make counts as failed."""
        if not (rows := self.counted):
            return {}
        usual, counts = self.base.utilisations, Counter({ANY: sum(row.status == "fail" for row in rows)})
        counts.update(dict.fromkeys(usual, 0))
        for row in rows:
            unmade = [id for id in usual if id not in row.utilisations] if row.failed else []
            counts.update((*row.failed, *unmade))
        return {
            id: Chance(count, count / len(rows), *wilson_interval(count, len(rows)))
            for id, count in counts.items()
        }

    @property
    def chance_with_refused(self) -> Chance | None:
        """That some check fails, if every run that the spec refuses is a failure: those may be the unsafe ones."""
        if not (rows := self.of_kind("random")):
            return None
        count = sum(row.status != "pass" for row in rows)
        return Chance(count, count / len(rows), *wilson_interval(count, len(rows)))

    def shown(self, row: Row, id: str) -> float | str | None:
        found: float | str | None = self.results.shown(id, row.values.get(id))
        return found

    def sample(self, id: str) -> Array:
        found = (row.values.get(id) for row in self.counted)
        return np.array([each for each in found if isinstance(each, float)])

    @property
    def percentiles(self) -> dict[str, dict[int, float]]:
        """Of each output that varies, over the runs that give it."""
        samples = {id: self.sample(id) for id in self.outputs}
        return {
            id: dict(zip(PERCENTILES, np.percentile(each, PERCENTILES).tolist(), strict=True))
            for id, each in samples.items()
            if len(each) and np.ptp(each) > 1e-7 * np.abs(each).max()
        }

    @cached_property
    def units(self) -> dict[str, str | None]:
        """Each varied key's unit, or None if its values are not all numbers of one unit."""
        found: dict[str, set[str | None]] = {}
        for run in self.runs:
            for key, text in run.inputs.items():
                found.setdefault(key, set()).add(
                    number[1] if run.kind != "outage" and (number := _as_number(text)) else None
                )
        return {key: each.pop() if len(each) == 1 else None for key, each in found.items()}

    def input_column(self, key: str) -> Column:
        unit = self.units[key]
        return Column(
            Text("word.as_is", text=f"{key} [{unit}]" if unit else key), None if unit is None else "number"
        )

    def input_cell(self, key: str, row: Row) -> Cell:
        text = row.run.inputs.get(key)
        return text if text is None or self.units[key] is None else split(text)[0]

    def table(self, rows: Sequence[Row]) -> Table:
        """Headed by ids, and so the same in either language."""

        def head(text: str, kind: str | None = None) -> Column:
            return Column(Text("word.as_is", text=text), None if kind == "text" else kind)

        outputs, checks = self.outputs, list(self.base.utilisations)
        columns = (
            *(head("run", "count"), head("kind"), *map(self.input_column, self.units), head("status")),
            *(head(id, glossary.entry(id).kind) for id in outputs),
            *(head(f"utilisation {id}", "number") for id in checks),
            *(head("failed"), head("error")),
        )
        cells: list[Sequence[Cell]] = [
            (
                *(
                    row.run.number,
                    row.run.kind,
                    *(self.input_cell(key, row) for key in self.units),
                    row.status,
                ),
                *(self.shown(row, id) for id in outputs),
                *map(row.utilisations.get, checks),
                *(" ".join(row.failed), row.error),
            )
            for row in rows
        ]
        return Table(Text("study.title"), columns, cells)

    def summary(self) -> dict[str, Any]:
        currency = self.results.front.currency
        return {
            "format": export.FORMAT,
            "input_hash": self.results.front.input_hash,
            "runs": {
                kind: Counter(row.status for row in rows)
                for kind in ("sweep", "random")
                if (rows := self.of_kind(kind))
            },
            "chances": {id: vars(each) for id, each in self.chances.items()},
            "chance_with_refused": self.chance_with_refused and vars(self.chance_with_refused),
            "percentiles": {
                id: {
                    f"p{share}": export.entry(value, glossary.entry(id).kind, currency)
                    for share, value in found.items()
                }
                for id, found in self.percentiles.items()
            },
        }


def conduct(
    spec: Spec,
    workers: int | None,
    scheduler: str | None,
    progress: Callable[[Study, Sequence[Row]], None],
    fetch: Fetch | None = None,
) -> Study:
    """`progress` is given the study so far, and the rows just finished. `fetch` reads files that only runs name."""
    with in_its_language(spec.source.text):
        return _conducted(spec, workers, scheduler, progress, fetch)


def _conducted(
    spec: Spec,
    workers: int | None,
    scheduler: str | None,
    progress: Callable[[Study, Sequence[Row]], None],
    fetch: Fetch | None,
) -> Study:
    if not spec.has_study:
        raise spec.refuse("study", "the spec has no such section", "add one, with sweep or monte_carlo")
    near = fetch or beside(Path(spec.source.file))
    try_keys(
        asked := study_of(spec), Varier(spec, lambda name, limit: spec.files.get(name) or near(name, limit))
    )
    job = Job(spec.source.text, spec.source.file, tuple(spec.files.items()))
    runner = runner_of(job)
    results = resolve(runner.spec, found=runner.search or runner.network)
    results.front = replace(results.front, paths=spec.paths)
    for id in asked.outputs or ():
        if id not in results.values:
            raise spec.refuse(
                "study.outputs", f"this design has no result '{id}'", suggest(id, results.values)
            )
    study = Study(results, asked, runs_of(spec), runner.row(Run(0, "tornado", {})))
    with closing(finished(job, study.runs, workers, scheduler)) as batches:
        for rows in batches:
            study.rows += rows
            progress(study, rows)
    study.rows.sort(key=lambda row: row.run.number)
    return study
