"""The runs that a study asks for, each as the values that it changes."""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np

from pipespec.spec.errors import Problem, Refusal, SpecError
from pipespec.spec.model import Spec
from pipespec.spec.reading.varying import Varier
from pipespec.spec.sections.study import Study

Kind = Literal["sweep", "random", "tornado", "outage"]
# The tornado moves each input alone to these shares of its distribution.
TORNADO = (0.1, 0.9)
_MOST_TRIED = 50
# In place of a key, for the link that an outage takes out.
OUT = "out"


@dataclass(frozen=True)
class Run:
    number: int
    kind: Kind
    inputs: dict[str, str]


def _changes(study: Study) -> Iterator[tuple[Kind, dict[str, str]]]:
    if swept := study.swept:
        yield from (("sweep", dict(zip(swept, values, strict=True))) for values in product(*swept.values()))
    if chance := study.monte_carlo:
        columns = {}
        for key, stated in chance.inputs.items():
            # Each input has a stream of its own, so adding or reordering inputs leaves the others' draws alone.
            shares = np.random.Generator(np.random.PCG64([chance.seed, zlib.crc32(key.encode())])).random(
                chance.runs
            )
            columns[key] = [*map(stated.spread.at, shares.tolist())]
        yield from (
            ("random", dict(zip(columns, values, strict=True)))
            for values in zip(*columns.values(), strict=True)
        )
        for key, stated in chance.inputs.items():
            yield from (("tornado", {key: stated.spread.at(share)}) for share in TORNADO)


def study_of(spec: Spec) -> Study:
    """Outages need no section."""
    return spec.study or Study.model_construct()


def runs_of(spec: Spec) -> list[Run]:
    changes = list(_changes(study_of(spec)))
    if spec.network and spec.network.outages:
        changes += [("outage", {OUT: each.name}) for each in (*spec.network_items[1], *spec.network.one_way)]
    return [Run(number, *each) for number, each in enumerate(changes, 1)]


def try_keys(study: Study, vary: Varier) -> None:
    """Raises SpecError for a key that none of its values suits."""
    trials = {f"study.sweep.{key}": (key, values) for key, values in study.swept.items()}
    for key, stated in study.monte_carlo.inputs.items() if study.monte_carlo else ():
        trials[f"study.monte_carlo.inputs.{key}"] = key, (stated.spread.at(0.5),)
    problems = list[Problem]()
    for place, (key, values) in trials.items():
        errors, tried = [], values[:: len(values) // _MOST_TRIED + 1]
        for text in tried:
            try:
                vary({key: text})
            except Refusal as refusal:
                errors.append((str(refusal), refusal.remedy))
            except SpecError as error:
                first = error.problems[0]
                errors.append(
                    (first.message if first.key == key else f"{first.key}: {first.message}", first.remedy)
                )
        if len(errors) == len(tried):
            problems.append(vary.spec.source.problem(place, *errors[0]))
    if problems:
        raise SpecError(problems)
