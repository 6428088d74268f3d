"""All that a reader of a PDF can see, as plain data that can be compared."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pyhanko.pdf_utils import generic

from pipespec.report.enclosures import EARLIER, RESULTS, SPEC
from pipespec.report.pdf import MAKING, ROLES
from pipespec.review.document import is_deflated, stream_data
from pipespec.review.syntax import Irregular

_PACKING = ("/Length", "/DL")
_INHERITED = ("/Resources", "/MediaBox", "/CropBox", "/Rotate")
# What a signing program may set in the catalogue, the form and the box that it signs. None of it draws outside the box.
_BY_SIGNING = ("/Metadata", "/Extensions", "/Version", "/DSS", "/Perms")
_OF_FORM = ("/Fields", "/SigFlags", "/DA", "/DR")
_OF_BOX = ("/V", "/AP", "/MK", "/DA", "/Lock", "/Ff", "/F")
_OF_WIDGET = ("/Type", "/Subtype", "/FT", "/T", "/TU", "/P", "/Rect", *_OF_BOX)
# A viewer draws or shows the others: /MK holds a caption and colours, and /TU a tooltip.
_OF_UNSIGNED = ("/Type", "/Subtype", "/FT", "/T", "/P", "/Rect", "/AP", "/DA", "/Lock", "/Ff", "/F")
_OF_BLANK = ("/Type", "/Subtype", "/FormType", "/BBox", "/Matrix", "/Resources", "data")
_OF_LINK = ("/Type", "/Subtype", "/Rect", "/Dest", "/BS", "/F")
_ACTIVE = {
    "/OpenAction",
    "/AA",
    "/OCProperties",
    "/JavaScript",
    "/Collection",
    "/NeedsRendering",
    "/PresSteps",
}
_OURS = (SPEC, RESULTS, EARLIER)
_PRINTED, _LOCKS = 4, 64 | 128 | 512


class _Reader:
    def __init__(self, root: Any) -> None:
        self._numbers: dict[int, int] = {}
        self._read: dict[int, Any] = {}
        self.pages = self._leaves(root.raw_get("/Pages"), None, {})

    def _leaves(self, reference: Any, parent: int | None, inherited: dict[str, Any]) -> list[dict[str, Any]]:
        """Viewers count pages by /Count and inherit through /Parent, so both must agree with /Kids."""
        node = reference.get_object()
        entries = inherited | {key: node.raw_get(key) for key in node}
        kind = entries.get("/Type")
        sound = getattr(entries.pop("/Parent", None), "idnum", None) == parent and isinstance(
            kind, generic.NameObject
        )
        if "/Kids" in node:
            passed_on = {key: entries[key] for key in _INHERITED if key in entries}
            kids = list.__iter__(node["/Kids"])
            pages = [page for kid in kids for page in self._leaves(kid, reference.idnum, passed_on)]
            sound = sound and kind == "/Pages" and node.get("/Count") == len(pages)
        else:
            sound, pages = sound and kind == "/Page" and reference.idnum not in self._numbers, [entries]
            self._numbers[reference.idnum] = len(self._numbers)
        if not sound:
            raise Irregular("a list of pages that contradicts itself")
        return pages

    def plain(self, value: Any, depth: int = 0) -> Any:
        """Two values are equal only if they are of one type. A name is a `str` that starts with a slash."""
        if isinstance(value, generic.IndirectObject):
            if value.idnum in self._numbers:
                return ("page", self._numbers[value.idnum])
            if value.idnum not in self._read:
                # A group names the resources that name it, and a bookmark its parent.
                self._read[value.idnum] = ("enclosing", depth)
                self._read[value.idnum] = self.plain(value.reference.get_object(), depth + 1)
            return self._read[value.idnum]
        if isinstance(value, dict):
            entries = {str(key): self.plain(entry, depth) for key, entry in dict.items(value)}
            if isinstance(value, generic.StreamObject):
                packing = _PACKING + ("/Filter",) * is_deflated(value)
                entries = _without(entries, packing) | {"data": stream_data(value)}
            return entries
        if isinstance(value, list):
            return [self.plain(item, depth) for item in list.__iter__(value)]
        if isinstance(value, generic.NumberObject | generic.FloatObject):
            return float(value)
        if isinstance(value, str):
            return (
                str(value)
                if isinstance(value, generic.NameObject) or value[:1] != "/"
                else ("string", str(value))
            )
        return bytes(value) if isinstance(value, bytes) else ("keyword", getattr(value, "value", None))


def _without(held: dict[str, Any], keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: value for key, value in held.items() if key not in keys}


def _is_plain_link(annotation: dict[str, Any]) -> bool:
    """To a place in the report, with no border that could cover text."""
    bare = not _without(annotation, _OF_LINK) and annotation.get("/BS") == {"/W": 0}
    return bare and annotation.get("/Subtype") == "/Link"


def _draws_nothing(widget: dict[str, Any]) -> bool:
    """At rest, under the pointer or pressed. A dictionary of states is no blank, nor is a picture of white space."""
    appearances = widget.get("/AP", {})
    return isinstance(appearances, dict) and all(
        isinstance(each, dict)
        and each.get("/Subtype") == "/Form"
        and not _without(each, _OF_BLANK)
        and not each.get("data", b"?").strip()
        for each in appearances.values()
    )


def _is_empty(box: dict[str, Any]) -> bool:
    more = _without(box, _OF_UNSIGNED)
    return box.get("/Subtype") == "/Widget" and more in ({}, {"/MK": {}}) and _draws_nothing(box)


def _is_stamp(annotation: dict[str, Any]) -> bool:
    value = annotation.get("/V")
    return (
        (annotation.get("/Subtype"), annotation.get("/FT"), annotation.get("/Rect"))
        == ("/Widget", "/Sig", [0] * 4)
        and isinstance(value, dict)
        and value.get("/Type") == "/DocTimeStamp"
        and not _without(annotation, _OF_WIDGET)
        and _draws_nothing(annotation)
    )


@dataclass(frozen=True)
class Visible:
    """One revision. The cover's boxes are held apart from its page, by role."""

    pages: list[dict[str, Any]]
    boxes: dict[str, dict[str, Any]]
    # The fields of document timestamps, which have no size.
    stamps: list[dict[str, Any]]
    fields: list[dict[str, Any]]
    attachments: dict[str, Any]
    rest: dict[str, Any]

    @property
    def empty_boxes(self) -> dict[str, dict[str, Any]]:
        return {role: _without(box, _OF_BOX) for role, box in self.boxes.items()}

    def _odd_attachments(self) -> bool:
        tree = self.attachments["tree"]
        keys, files = tree["/Names"][::2], tree["/Names"][1::2]
        names = [each["/UF"] for each in files]
        return (
            "/Kids" in tree
            or len(set(names)) < len(names)
            or len(set(keys)) < len(keys)
            # Viewers differ on which of a file's three names they show.
            or any(
                alias != file["/UF"] and alias in (*names, *_OURS)
                for key, file in zip(keys, files, strict=True)
                for alias in (key, file.get("/F"))
            )
            or any(each not in files for each in self.attachments["listed"])
            or any(stream != each["/EF"]["/F"] for each in files for stream in each["/EF"].values())
        )

    def foreign(self) -> Iterator[str]:
        """What no release puts in a report."""
        others = (field for field in self.fields if field not in self.stamps)
        by_name = sorted(others, key=lambda field: str(field.get("/T")))
        if by_name != [self.boxes.get(role) for role in sorted(ROLES)]:
            yield "its fields are not the three boxes of the cover"
        for role, box in self.boxes.items():
            if int(box.get("/F", 0)) & ~_LOCKS != _PRINTED or not ("/V" in box or _is_empty(box)):
                yield f"the box for {role} is hidden, or is filled with no signature"
            if _without(box, _OF_WIDGET):
                yield f"the box for {role} has settings that no signature needs"
        for number, page in enumerate(self.pages, 1):
            if not all(map(_is_plain_link, page["/Annots"])):
                yield f"something is laid over page {number}"
        if self.rest["form"] or any(_ACTIVE & part.keys() for part in (self.rest, *self.pages)):
            yield "it has scripts, layers or forms that can change what it shows"
        if self._odd_attachments():
            yield "it carries a file twice, or hides one"

    def changes_since(self, before: "Visible", role: str) -> Iterator[str]:
        """What changed, other than a signature in this role's box; or with no role, one more timestamp."""
        if self.stamps[: None if role else -1] != before.stamps:
            yield "a document timestamp was changed"
        if (self.pages, self.attachments, self.rest) != (before.pages, before.attachments, before.rest):
            yield "the pages or the attachments changed"
        if self.empty_boxes != before.empty_boxes:
            yield "a signature box was moved, resized, added or removed"
        elif _without(self.boxes, (role,)) != _without(before.boxes, (role,)) or "/V" in before.boxes.get(
            role, {}
        ):
            yield "another's signature box was changed"


def visible(root: Any) -> Visible:
    reader = _Reader(root)
    pages = [{"/Annots": []} | reader.plain(page) for page in reader.pages]
    rest = reader.plain({key: root.raw_get(key) for key in root if key not in ("/Pages", *_BY_SIGNING)})
    form, names = rest.pop("/AcroForm", {}), dict(rest.pop("/Names", {}))
    boxes: dict[str, dict[str, Any]] = {}
    others, stamps = list[dict[str, Any]](), list[dict[str, Any]]()
    for each in pages[0]["/Annots"]:
        if each.get("/FT") == "/Sig" and each.get("/T") in ROLES and each["/T"] not in boxes:
            boxes[each["/T"]] = each
        else:
            (stamps if _is_stamp(each) else others).append(each)
    pages[0]["/Annots"] = others
    attachments = {"tree": names.pop("/EmbeddedFiles", {"/Names": []}), "listed": rest.pop("/AF", [])}
    return Visible(
        pages,
        boxes,
        stamps,
        form.get("/Fields", []),
        attachments,
        rest | names | {"form": _without(form, _OF_FORM)},
    )


def differences(held: Visible, fresh: Visible) -> list[str]:
    """Where a report's pages are not exactly those of a fresh rendering. Only compression may differ."""
    if len(held.pages) != len(fresh.pages):
        return [f"{len(held.pages)} pages for {len(fresh.pages)}"]
    found = [
        f"page {number}"
        for number, (one, other) in enumerate(zip(held.pages, fresh.pages, strict=True), 1)
        if _without(one, ("/Resources",)) != _without(other, ("/Resources",))
    ]
    resources = zip(*([page.get("/Resources") for page in side.pages] for side in (held, fresh)), strict=True)
    # Pages share their resources, so each distinct pair is compared once.
    distinct = {(id(one), id(other)): (one, other) for one, other in resources}
    parts = {
        "fonts or figures": all(one == other for one, other in distinct.values()),
        "signature boxes": held.empty_boxes == fresh.empty_boxes,
        "bookmarks or settings": _without(held.rest, (f"/{MAKING}",))
        == _without(fresh.rest, (f"/{MAKING}",)),
    }
    return found or [name for name, same in parts.items() if not same]
