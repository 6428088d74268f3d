"""`import`."""

from pathlib import Path
from typing import Annotated

import typer

from pipespec.cli.console import reporting_errors, say, stop


def import_network(
    source: Annotated[
        Path, typer.Argument(metavar="FILE", help="An EPANET .inp, or a pandapipes JSON file.")
    ],
    spec: Annotated[
        Path | None, typer.Argument(metavar="[SPEC]", help="Default: FILE's name, with .yaml.")
    ] = None,
) -> None:
    """Turn another program's network into a spec and its tables, and list what could not be carried over."""
    from pipespec.importing.epanet import read_epanet
    from pipespec.importing.pandapipes import read_pandapipes
    from pipespec.importing.writing import PLACEHOLDERS, spec_files
    from pipespec.report.output import write_all
    from pipespec.spec.reading.files import LARGEST_TABLE, decode, read_bytes

    target = spec or Path(f"{source.stem}.yaml")
    with reporting_errors():
        text = decode(read_bytes(source, LARGEST_TABLE))
        draft = (read_pandapipes if text.lstrip().startswith("{") else read_epanet)(text, str(source))
        if "pipes" not in draft.links:
            raise stop(f"{source}: there are no pipes in it; give an EPANET .inp or a pandapipes JSON file")
        files = {target.parent / name: data for name, data in spec_files(draft, target.name, source).items()}
        if taken := [path for path in files if path.exists() or path.is_symlink()]:
            raise stop(f"{taken[0]} exists already, and was left as it is; give another name")
        for path in write_all(files):
            say(f"wrote {path}")
    say("\n  ".join(["Not carried over:", *draft.losses]) if draft.losses else "Everything was carried over.")
    say("\n".join([*draft.remarks, PLACEHOLDERS, f"next: pipespec check {target}"]))
