"""PDF syntax, read strictly (ISO 32000-1, 7.2 to 7.5). Where a file is irregular, two readers may see two documents."""

import re
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

_SPACE = rb"\0\t\n\f\r "
_ENDS = rb"(?![^" + _SPACE + rb"()<>\[\]/%])"
_SKIPPED = re.compile(rb"(?:[" + _SPACE + rb"]+|%[^\r\n]*)*+")
_TOKEN = re.compile(
    rb"<<|>>|[\[\]]|<[0-9A-Fa-f" + _SPACE + rb"]*+>|"
    # A name, a number, or an operator or keyword.
    rb"(?:/(?:[!\"$&'*-.0-;=?-Z\\^-z|~\x80-\xff]|#[0-9A-Fa-f]{2})*+|[+-]?(?:\d+\.?\d*|\.\d+)|[A-Za-z]+[*01]?|['\"])"
    + _ENDS
)
_IN_STRING = re.compile(rb"\\.|[()]", re.DOTALL)
_OBJECT = re.compile(rb"(?<!\d)(\d{1,10})\s+\d{1,5}\s+obj")
_KEYWORDS = {
    b"obj",
    b"endobj",
    b"R",
    b"true",
    b"false",
    b"null",
    b"xref",
    b"trailer",
    b"startxref",
    b"n",
    b"f",
}
_MAXIMUM_INFLATED = 500_000_000


class Irregular(ValueError):
    """Its message completes "the file holds ..."."""


def inflated(data: bytes) -> bytes:
    """A viewer may stop at a fault in the compression, or read on after its end."""
    inflater = zlib.decompressobj()
    plain = inflater.decompress(data, _MAXIMUM_INFLATED)
    if not inflater.eof or inflater.unused_data.strip(b"\r\n"):
        raise Irregular("a compressed stream that is cut short, runs on, or is larger than the limit")
    return plain


def _end_of_string(data: bytes, start: int) -> int:
    depth = 0
    for mark in _IN_STRING.finditer(data, start):
        depth += {b"(": 1, b")": -1}.get(mark[0], 0)
        if not depth:
            return mark.end()
    raise Irregular("a string that is not closed")


def tokens(data: bytes, *, with_streams: bool = False) -> Iterator[bytes]:
    """In a whole file, the token after `stream` is that stream's data."""
    at = 0
    while (skipped := _SKIPPED.match(data, at)) and (at := skipped.end()) < len(data):
        if data[at] == ord("("):
            end = _end_of_string(data, at)
        elif token := _TOKEN.match(data, at):
            end = token.end()
        else:
            raise Irregular("characters that are not PDF syntax")
        yield (word := data[at:end])
        if with_streams and word == b"stream":
            opening = next((eol for eol in (b"\r\n", b"\n") if data.startswith(eol, end)), None)
            if not opening or (stop := data.find(b"endstream", end)) < 0:
                raise Irregular("a stream with no clear start or end")
            yield data[end + len(opening) : stop]
            end = stop + len(b"endstream")
        at = end


def _check_keyword(token: bytes) -> None:
    if token[:1].isalpha() and token not in _KEYWORDS:
        raise Irregular("a word that is not PDF syntax")


def _noting(words: Iterable[bytes], named: set[tuple[int, int]]) -> Iterator[bytes]:
    """The same words. The number and generation of each object and reference among them go into `named`."""
    number = generation = b""
    for word in words:
        if word in (b"R", b"obj"):
            if not (number.isdigit() and generation.isdigit()):
                raise Irregular("a reference that is not two whole numbers")
            named.add((int(number), int(generation)))
        number, generation = generation, word
        yield word


def _packed_objects(head: list[bytes], data: bytes, named: set[tuple[int, int]]) -> list[int]:
    """The numbers of the objects in an object stream."""
    if b"/DecodeParms" in head:
        raise Irregular("objects that are packed in an unusual way")
    words = list(_noting(tokens(inflated(data) if b"/Filter" in head else data), named))
    for word in words:
        _check_keyword(word)
    return [*map(int, words[: 2 * int(head[head.index(b"/N") + 1]) : 2])]


def _definitions(data: bytes, named: set[tuple[int, int]]) -> Counter[int]:
    """How often each object is defined, wherever a viewer that repairs the file would find it."""
    defined, head = Counter(int(number) for number in _OBJECT.findall(data)), list[bytes]()
    stream = _noting(tokens(data, with_streams=True), named)
    for token in stream:
        if token == b"stream":
            content = next(stream)
            if b"/ObjStm" in head:
                defined.update(_packed_objects(head, content, named))
            elif b"/XRef" in head:
                # It need not list itself.
                defined[int(head[0])] -= 1
        else:
            _check_keyword(token)
            head = [*head[-2:], token] if token == b"obj" else head
            head += [token] * (token != b"obj")
    return defined


def _check_generations(named: set[tuple[int, int]], xrefs: Any) -> None:
    """A viewer draws nothing for a reference or a freeing of another generation, and pyHanko may find the object."""
    for revision in range(xrefs.total_revisions):
        named = named | {(each.idnum, each.generation) for each in xrefs.explicit_refs_in_revision(revision)}
        freed = xrefs.refs_freed_in_revision(revision)
        if any(xrefs.get_historical_ref(each, revision) is not None for each in freed):
            raise Irregular("an object that its index lists as both in use and free")
    if len(dict(named)) < len(named):
        raise Irregular("a reference or an index entry whose generation is not its object's")


def check_file(data: bytes, reader: Any) -> None:
    """Raises Irregular unless the file can be read in only one way. `reader` is pyHanko's, of the same bytes."""
    if not data.startswith(b"%PDF-") or not re.search(rb"startxref\s+\d+\s+%%EOF[\r\n ]*\Z", data[-200:]):
        raise Irregular("bytes before its start or after its end")
    xrefs = reader.xrefs
    listed = Counter(
        reference.idnum
        for revision in range(xrefs.total_revisions)
        for reference in xrefs.explicit_refs_in_revision(revision)
        if xrefs.get_historical_ref(reference, revision) is not None
    )
    named = set[tuple[int, int]]()
    if _definitions(data, named) - listed:
        raise Irregular("an object that its index does not list, which a viewer could show")
    _check_generations(named, xrefs)
