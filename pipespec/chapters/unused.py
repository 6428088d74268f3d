"""What the input tables hold that was not used, for the record."""

from collections.abc import Iterator

from pipespec.record.model import UnusedData
from pipespec.record.text import Text, ranges
from pipespec.spec.sections.tables import Unused


def unused_data(unused: Unused) -> UnusedData | None:
    if not (unused.columns or unused.rows or unused.sheets):
        return None
    return UnusedData(unused.file, unused.columns, unused.rows, unused.sheets)


def hash_warnings(unused: Unused) -> Iterator[Text]:
    """A row of data that starts with # may be a comment or a label, so either reading is told."""
    if unused.commented_out:
        yield Text("unused.commented_out", file=unused.file, rows=ranges(unused.commented_out))
    if unused.read_despite_hash:
        yield Text("unused.read_despite_hash", file=unused.file, rows=ranges(unused.read_despite_hash))
