"""`codes`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pipespec.cli.console import print_table, reporting_errors, say, stop

if TYPE_CHECKING:
    from pipespec.codes.rulebook import Rulebook


def _named(name: str) -> "Rulebook":
    from pipespec.codes.loading import BUILT_IN, built_in, load_rulebook
    from pipespec.spec.errors import Refusal, suggest
    from pipespec.spec.fields import Context
    from pipespec.spec.reading.files import LARGEST_SPEC, decode, read_bytes
    from pipespec.spec.sections.code import read_standard

    if name.lower().endswith((".yaml", ".yml")) or Path(name).is_file():
        with reporting_errors():
            return load_rulebook(name, lambda file: decode(read_bytes(Path(file), LARGEST_SPEC)))
    try:
        return built_in(read_standard(name, Context()))
    except Refusal:
        raise stop(
            f"'{name}' is neither a built-in rulebook nor a YAML file; {suggest(name, BUILT_IN)}"
        ) from None


def _figures(book: "Rulebook") -> Iterator[tuple[str, str, str]]:
    from pipespec.codes.comparing import described
    from pipespec.record.requirements import marked

    for key, rule in book.rules.items():
        if not rule.branches:
            yield key, rule.written, marked(rule.clause)
        # The general value first, as a code prints it.
        for at, branch in enumerate(sorted(rule.branches, key=lambda each: bool(each.when))):
            where, values = described(branch)
            condition = f" where {where}" * bool(where) + ", if stricter" * branch.only_stricter
            yield "" if at else key, values + condition, marked(branch.clause)


def _duties(book: "Rulebook") -> Iterator[tuple[str, str, str]]:
    from pipespec.codes.comparing import duty_in_words
    from pipespec.record.requirements import marked

    return ((id, duty_in_words(cited.duty), marked(cited.clause)) for id, cited in book.duties.items())


def codes(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="A built-in code, or the file of a rulebook.")
    ] = None,
) -> None:
    """Print a rulebook as a table, each figure with its clause. With no name, list the built-in ones."""
    from pipespec.codes.comparing import relaxations
    from pipespec.codes.loading import BUILT_IN, built_in

    if name is None:
        books = dict.fromkeys(map(built_in, BUILT_IN))
        print_table(
            [(each.name, ", ".join(each.fluids), str(each.edition) * bool(each.rules)) for each in books]
        )
        return
    book = _named(name)
    say(f"{book.name}, {book.edition}" if book.rules else f"{book.name}: no rule is applied")
    say(f"Fluids: {', '.join(book.fluids)}. Location classes: {book.classes or 'none'}.")
    if base := book.based_on:
        laxer = [each.key for each in relaxations(book)]
        say(f"Based on {base.name}." + f" Less strict, or different, in: {', '.join(laxer)}." * bool(laxer))
    for lender in dict.fromkeys(book.borrowings.values()):
        say(f"From {lender}: {', '.join(key for key, own in book.borrowings.items() if own == lender)}.")
    for heads, rows in (
        (("Rule", "Value", "Clause"), [*_figures(book)]),
        (("Duty", "Requires", "Clause"), [*_duties(book)]),
    ):
        if rows:
            say("")
            print_table([heads, *rows], styles=["bold", *[""] * len(rows)])
    say(
        "\nThe first case that applies is used. A list has a value for each class. † marks what is unconfirmed."
    )
