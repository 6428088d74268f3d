"""The `pipespec` command."""

import atexit
import gc
import io
import os
import sys
import warnings
from typing import Annotated

import typer

from pipespec.cli import calc, design, importing, review, rulebooks, serving, signing, start, validate
from pipespec.version import __version__

app = typer.Typer(
    help="Design-as-code for oil and gas pipelines. Exit 0: every check passes. 1: one fails. 2: bad input.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    start.init,
    design.check,
    design.build,
    serving.serve,
    design.study,
    design.explain,
    start.schema,
    rulebooks.codes,
    review.diff,
    review.extract,
    signing.keygen,
    signing.sign,
    signing.restamp,
    signing.verify,
    validate.validate,
):
    app.command()(command)
app.command("import")(importing.import_network)
app.command(add_help_option=False)(calc.calc)


def _version(asked: bool) -> None:
    if asked:
        print(f"pipespec {__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    pass


def main() -> None:
    # Redirected output is in the system's code page on Windows, which lacks the signs that we print.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # What one library says of another is of no use to someone at the command line.
    warnings.filterwarnings("ignore", module="pyhanko")
    # Start-up makes many objects and little garbage, and our arrays are too small to share among threads.
    gc.set_threshold(200_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Huge pages would make the whole of a mostly empty table resident.
    os.environ.setdefault("NUMPY_MADVISE_HUGEPAGE", "0")
    atexit.register(gc.freeze)
    try:
        app(prog_name="pipespec")
    except MemoryError:
        print(
            "pipespec ran out of memory; thin the route or the tables, or close other programs",
            file=sys.stderr,
        )
        sys.exit(2)
