"""The lines in a KMZ file or a zipped shapefile, unpacked within limits."""

import bz2
import copy
import lzma
import zipfile
import zlib
from dataclasses import replace
from functools import partial

from pipespec.spec.reading.files import archive, decode, unreadable
from pipespec.spec.reading.survey import documents, shapefiles
from pipespec.spec.reading.survey.lines import Line, kml_lines

# Of its KML and SHP files together.
MAXIMUM_UNPACKED = 100_000_000
_OTHER_MAPS = (".gpx", ".geojson", ".kmz", ".zip", ".gpkg", ".dxf", ".dwg", ".csv", ".xlsx")


def _unpacked(packed: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """No more than the declared size. `ZipFile.read` inflates all that there is before it compares the two."""
    if entry.compress_type not in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
        with packed.open(entry) as member:
            return member.read(entry.file_size + 1)
    # For these two methods zipfile sets no bound at all, so their bytes are taken as stored.
    stored = copy.copy(entry)
    stored.compress_type, stored.file_size = zipfile.ZIP_STORED, entry.compress_size
    del stored.CRC
    stream = packed.read(stored)
    if entry.compress_type == zipfile.ZIP_BZIP2:
        data = bz2.BZ2Decompressor().decompress(stream, entry.file_size)
    else:
        # Four bytes of ZIP's, five of properties, and here an unknown size.
        alone = stream[4:9] + b"\xff" * 8 + stream[9:]
        data = lzma.LZMADecompressor(lzma.FORMAT_ALONE).decompress(alone, entry.file_size)
    if zlib.crc32(data) != entry.CRC:
        raise zipfile.BadZipFile
    return data


def packed_lines(data: bytes, file: str) -> list[Line] | None:
    """None if the archive is no map."""
    with archive(data, file) as packed:
        entries = {
            entry.filename.lower(): entry for entry in packed.infolist() if "__MACOSX" not in entry.filename
        }

        def member(stem: str, ending: str) -> bytes | None:
            try:
                return _unpacked(packed, entries[stem + ending]) if stem + ending in entries else None
            except (
                zipfile.BadZipFile, zlib.error, lzma.LZMAError, RuntimeError, EOFError, OSError, ValueError,
            ):  # fmt: skip
                raise unreadable(file, "KMZ or ZIP") from None

        drawn, shapes = ([name[:-3] for name in entries if name.endswith(end)] for end in (".kml", ".shp"))
        if not (drawn or shapes or file.lower().endswith((".kmz", ".zip"))):
            return None
        size = sum(entry.file_size for name, entry in entries.items() if name.endswith((".kml", ".shp")))
        if size > MAXIMUM_UNPACKED:
            message = f"its KML and SHP files unpack to more than the limit of {MAXIMUM_UNPACKED / 1e6:g} MB"
            raise documents.refuse(file, message, "export only the route")
        # The limits hold for all members together, or many small ones would pass them.
        texts = [decode(member(stem, "kml") or b"") for stem in drawn]
        documents.check_xml(texts, file)
        geometry = {stem: member(stem, "shp") or b"" for stem in shapes}
        count = 0
        for content in geometry.values():
            shapefiles.check_shapes(count := count + shapefiles.shape_count(content, file), file)
        lines = [line for text in texts for line in kml_lines(documents.xml_root(text, file))]
        for stem, content in geometry.items():
            layer = entries[f"{stem}shp"].filename[:-4] * (len(shapes) > 1)
            lines += [
                replace(line, name=line.name or layer)
                for line in shapefiles.shape_lines(content, partial(member, stem), file)
            ]
    others = tuple(entry.filename for name, entry in entries.items() if name.endswith(_OTHER_MAPS))
    return [*lines, Line("", [], unused=others)]
