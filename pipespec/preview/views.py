"""The parts of the preview's page, as HTML."""

from pathlib import Path
from typing import Any

from pipespec.preview.following import State
from pipespec.record.blocks import Chapter
from pipespec.record.display import Display
from pipespec.record.explain import Explainer
from pipespec.record.model import Results
from pipespec.record.requirements import in_brief
from pipespec.record.text import Text
from pipespec.report import framing
from pipespec.report.html import environment
from pipespec.report.typesetter import Typesetter
from pipespec.review import presenting
from pipespec.review.changes import Diff
from pipespec.spec.errors import Problem
from pipespec.units.conditions import Conditions

_MOST_PROBLEMS = 50


def _display(state: State) -> Display:
    return Display.of(state.good.side.results) if state.good else Display("en", "si", Conditions())


def _changes(results: Results, diff: Diff | Problem | None, absent: str) -> dict[str, Any]:
    setter = Typesetter(results, Display.of(results))
    if not isinstance(diff, Diff):
        return {"note": setter.show(Text("preview.no_head" if diff else absent))}
    views = setter.chapter(Chapter("", Text("word.as_is", text=""), [*presenting.blocks(diff)]), "")["blocks"]
    return {"blocks": [{name: each for name, each in view.items() if name != "anchor"} for view in views]}


def _quoted(problem: Problem, state: State, path: Path) -> str:
    own = problem.line and problem.line <= len(state.lines) and Path(problem.file).name == path.name
    return state.lines[problem.line - 1][:300] if own and problem.line else ""


def panel(state: State, path: Path) -> str:
    """Any problems, over the verdict, the checks and the changes of the last good save."""
    show, found = _display(state), dict[str, Any](results=None)
    if good := state.good:
        results = good.side.results
        setter = Typesetter(results, show)
        first = framing.summary_checks(results)
        found = {
            "results": results,
            "synopsis": setter.sentences(tuple(results.synopsis)),
            "statement": show(framing.statement(results)),
            "verdict": setter.sentences(framing.verdict(results)),
            "omitted": [*map(show, results.omitted)],
            "provisions": [*map(show, in_brief(results.provisions))],
            "warnings": [*map(show, results.warnings)],
            "checks": setter.checks(dict.fromkeys([*first, *results.checks]), cited=False),
            "changes": {
                "since_save": _changes(results, good.since_save, "preview.first_save"),
                "since_head": _changes(results, state.since_head, "preview.working"),
            },
        }
    problems = [(each, _quoted(each, state, path)) for each in state.problems[:_MOST_PROBLEMS]]
    return environment().get_template("preview/panel.html.j2").render(t=show.word, problems=problems, **found)


def explanation(results: Results, file: str, id: str) -> str | None:
    explainer = Explainer(results, file)
    if not (reasons := explainer.explain(id)):
        return None
    return environment().get_template("preview/reasons.html.j2").render(reasons=reasons)


def words(state: State) -> dict[str, str]:
    """Those that the page's own script needs."""
    show = _display(state)
    names = ("build", "building", "built", "not_built", "outdated", "close", "figures", "report", "lost")
    return {name: show.word(f"preview.{name}") for name in names} | {"language": show.language}
