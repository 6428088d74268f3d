"""`check`, `build`, `study` and `explain`."""

import time
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any

import typer

import pipespec
from pipespec.cli.console import (
    BAD_INPUT,
    FAILED,
    PASSED,
    print_problems,
    progress_bar,
    reporting_errors,
    say,
    stop,
)

SpecPath = Annotated[Path, typer.Argument(metavar="SPEC", help="The YAML spec.", show_default=False)]
_POLL_SECONDS = 0.3


def _exit_code(results: "pipespec.Results") -> int:
    return PASSED if results.status == "pass" else FAILED


def resolved(spec: "pipespec.Spec") -> "pipespec.Results":
    with progress_bar("sizes") as advance:
        return pipespec.resolve(spec, progress=advance)


def check(
    specs: Annotated[list[Path], typer.Argument(metavar="SPEC...", help="One or more YAML specs.")],
    as_json: Annotated[
        bool, typer.Option("--json", help="Print results.json; a list of them for several specs.")
    ] = False,
) -> None:
    """Resolve each spec and print its key results and every check. Writes nothing."""
    from pipespec.record import export

    code, documents = PASSED, list[dict[str, Any]]()
    for path in specs:
        try:
            results = resolved(pipespec.load(path))
        except pipespec.SpecError as error:
            print_problems(error.problems)
            documents.append(
                {"format": export.FORMAT, "status": "error", "errors": [*map(asdict, error.problems)]}
            )
            code = BAD_INPUT
            continue
        code = max(code, _exit_code(results))
        if as_json:
            documents.append(export.as_dict(results))
        else:
            from pipespec.cli.views import print_results

            if len(specs) > 1:
                say(f"\n{path}")
            print_results(results)
    if as_json:
        say(export.as_json(documents if len(specs) > 1 else documents[0]).rstrip())
    raise typer.Exit(code)


def _build_once(path: Path, out: Path, since: str | None, watched: set[Path]) -> int:
    from pipespec.cli.views import print_results
    from pipespec.cli.written import print_written

    with reporting_errors():
        spec = pipespec.load(path)
        watched |= set(spec.paths.values())
        if spec.has_study:
            from pipespec.cli import studying

            results = studying.run(spec, out).results
        else:
            results = resolved(spec)
        print_results(results)
        if since:
            from pipespec.review import presenting, sides

            earlier = sides.side_of(since)
            presenting.add_changes(results, earlier, sides.Side(str(path), spec))
            paths = {f"{since}:{name}": source for name, source in earlier.spec.paths.items()}
            results.front = replace(results.front, paths={**results.front.paths, **paths})
        with progress_bar("report") as advance:
            written = pipespec.render(results, out, progress=advance)
        print_written(results, written)
        if spec.has_study:
            studying.tidy(out)
    return _exit_code(results)


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        return path.stat().st_mtime_ns, path.stat().st_size
    except OSError:
        return None


def _watch(path: Path, out: Path, since: str | None) -> None:
    watched = {path}
    while True:
        # Taken before the build, so that a save during it is not missed.
        seen = {each: _stamp(each) for each in watched}
        with suppress(typer.Exit):
            _build_once(path, out, since, watched)
        seen = {each: seen[each] if each in seen else _stamp(each) for each in watched}
        say(f"watching {path}; press Ctrl+C to stop")
        while all(_stamp(each) == stamp for each, stamp in seen.items()):
            time.sleep(_POLL_SECONDS)
        # Editors save in more than one write.
        time.sleep(_POLL_SECONDS)


def build(
    spec: SpecPath,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write. Default: reports/NAME.")
    ] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Build again whenever the spec is saved.")] = False,
    since: Annotated[
        str | None, typer.Option(metavar="OLD", help="Add the changes since this spec, REV:path or report.")
    ] = None,
) -> None:
    """Write report.pdf, report.html, results.json and the CSV tables."""
    directory = out or Path("reports", spec.stem)
    if not watch:
        raise typer.Exit(_build_once(spec, directory, since, set()))
    with suppress(KeyboardInterrupt):
        _watch(spec, directory, since)


def study(
    spec: SpecPath,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write. Default: reports/NAME.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Processes. Default: one for each core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    report: Annotated[bool, typer.Option(help="Also write the report, with the study's chapter.")] = True,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the chances and percentiles as JSON.")
    ] = False,
) -> None:
    """Run the sweep and Monte Carlo runs of the study section, and a network's outages."""
    from pipespec.cli import studying
    from pipespec.cli.written import print_written
    from pipespec.record import export
    from pipespec.report.build import folder_of, tables

    directory = out or Path("reports", spec.stem)
    with reporting_errors():
        found = studying.run(pipespec.load(spec), directory, workers, scheduler, report=report)
        if as_json:
            say(export.as_json(found.summary()).rstrip())
        else:
            studying.print_study(found)
        if report:
            with progress_bar("report") as advance:
                written = pipespec.render(found.results, directory, progress=advance)
        else:
            stems = (stem for stem in studying.TABLES if stem in found.results.exports)
            written = folder_of(found.results, directory).write(tables(found.results, stems))
        studying.tidy(directory)
        print_written(found.results, written, to_errors=as_json)
    raise typer.Exit(_exit_code(found.results))


def explain(
    spec: SpecPath,
    id: Annotated[
        str | None,
        typer.Argument(
            metavar="[ID]", help="A result or check, such as pipe.wall. Without it, all ids are listed."
        ),
    ] = None,
) -> None:
    """Show how one value was reached, down to the lines of the spec."""
    from pipespec.cli.console import print_table
    from pipespec.cli.views import print_reason
    from pipespec.record.explain import Explainer
    from pipespec.spec.errors import suggest

    with reporting_errors():
        results = resolved(pipespec.load(spec))
    explainer = Explainer(results, spec.name)
    if id is None:
        show = explainer.display
        print_table(
            [(id, show(value.phrase), show.word(id)) for id, value in results.values.items()], right=[1]
        )
        return
    if not (reasons := explainer.explain(id)):
        raise stop(
            f"{spec}: this design has no result '{id}'; {suggest(id, [*results.values, *results.checks])}"
        )
    for reason in reasons:
        print_reason(reason)
