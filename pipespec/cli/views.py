"""The record as the terminal shows it."""

from rich.tree import Tree

from pipespec.cli.console import print_table, say, terminal
from pipespec.record.display import Display, inert
from pipespec.record.explain import Reason
from pipespec.record.model import Results
from pipespec.record.requirements import in_brief

_MOST_BRANCHES = 25


def print_results(results: Results) -> None:
    show, checks = Display.of(results), list(results.checks.values())
    terminal().print(show(results.front.title), style="bold")
    print_table(
        [(show.word(id), show.about(id)(results.values[id].phrase), id) for id in results.headline], right=[1]
    )
    say("")
    rows = [
        (
            show.word(f"status.{check.status}"),
            show.word(f"check.{check.id}"),
            show.sides(check)[0],
            f"{'≥' if check.at_least else '≤'} {show.sides(check)[1]}",
            show.margin(check),
            show(check.case or ""),
        )
        for check in checks
    ]
    print_table(rows, right=[2, 3, 4], styles=["red" if check.status == "fail" else "" for check in checks])
    say("")
    for warning in results.warnings:
        say(f"{show.word('word.warning')}: {show(warning)}")
    for id, reason in results.waivers.items():
        say(f"{show.word('waivers.title')}: {show.word(f'check.{id}')}: {reason}")
    for remedy in dict.fromkeys(check.remedy for check in checks if check.status == "fail"):
        say(show(remedy))
    if results.unused:
        say(
            "\n  ".join([f"{show.word('unused.title')}:", *(show(table.message) for table in results.unused)])
        )
    if provisions := in_brief(results.provisions):
        say("\n  ".join([f"{show.word('safeguards.relies')}:", *map(show, provisions)]))
    say(f"{show.word('scope.not_assessed')}:")
    for gap in results.not_assessed:
        say(f"  {show(gap.message)}")
    terminal().print(
        " ".join([show.word(f"summary.{results.status}"), *map(show, results.caveats)]),
        style="green" if results.status == "pass" else "bold red",
    )


def _grown(tree: Tree, reason: Reason) -> Tree:
    for each in reason.reasons[:_MOST_BRANCHES]:
        _grown(tree.add(_label(each)), each)
    if len(reason.reasons) > _MOST_BRANCHES:
        tree.add(f"… +{len(reason.reasons) - _MOST_BRANCHES}")
    return tree


def _label(reason: Reason) -> str:
    return inert("\n  ".join([reason.title, *reason.lines]))


def print_reason(reason: Reason) -> None:
    terminal().print(_grown(Tree(_label(reason)), reason))
