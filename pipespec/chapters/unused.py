"""What the input tables hold that was not used, for the record."""

from collections.abc import Iterator

from pipespec.record.model import UnusedData
from pipespec.record.text import Text, ranges
from pipespec.spec.sections.tables import Unused


def unused_data(unused: Unused) -> UnusedData | None:
    if not (unused.columns or unused.rows or unused.sheets):
        return None
    return UnusedData(unused.file, unused.columns, unused.rows, unused.sheets)


def reading_warnings(unused: Unused) -> Iterator[Text]:
    """Where a table has two readings, the one that was taken. A row that starts with # may be a comment or data."""
    for pair in unused.disagreements:
        key = "unused.worse_column_used" if pair.other_used else "unused.thinner_wall"
        yield Text(key, file=unused.file, heading=pair.heading, other=pair.other, rows=ranges(pair.rows))
    if unused.commented_out:
        yield Text("unused.commented_out", file=unused.file, rows=ranges(unused.commented_out))
    if unused.read_despite_hash:
        yield Text("unused.read_despite_hash", file=unused.file, rows=ranges(unused.read_despite_hash))
