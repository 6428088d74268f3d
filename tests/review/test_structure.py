"""A report altered before its first signature, where a viewer and our reader could see different things."""

import io
import re

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.generic import pdf_name
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.misc import PdfReadError
from pyhanko.pdf_utils.reader import PdfFileReader

from pipespec.review.syntax import Irregular, check_file
from tests.review.office import identity, sign, signed_by_hand, verify
from tests.review.test_forgery import made, refused
from tests.support import STATION, solved

pytestmark = [pytest.mark.xdist_group("structure"), pytest.mark.usefixtures("rendered_once")]
NAME = b"BT /F 11 Tf 5 20 Td (Chief Engineer) Tj ET"


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    return identity(tmp_path_factory.mktemp("keys"), "AB")


@pytest.fixture(scope="module")
def honest(tmp_path_factory, rendered_once):
    return made(tmp_path_factory.mktemp("honest"), solved(STATION)).read_bytes()


def updated(honest, folder, change):
    change(writer := IncrementalPdfFileWriter(io.BytesIO(honest)))
    with (folder / "r.pdf").open("wb") as file:
        writer.write(file)
    return folder / "r.pdf"


def accepted(path, own):
    assert sign(path, own, "prepared", "--strict").exit_code == 0
    assert verify(path, [own], "--strict").exit_code == 0


def entries(**held):
    return generic.DictionaryObject({pdf_name(f"/{key}"): value for key, value in held.items()})


def repointed(place, generation):
    def change(writer):
        writer.mark_update(reference := writer.root["/Pages"]["/Kids"].raw_get(1))
        holder, key = reference.get_object(), place
        if place == "/Font":
            resources = holder["/Resources"] = generic.DictionaryObject(holder["/Resources"])
            holder = resources["/Font"] = generic.DictionaryObject(resources["/Font"])
            key = next(iter(holder))
        writer.mark_update(target := holder.raw_get(key))
        holder[key] = generic.IndirectObject(target.idnum, generation, writer)

    return change


@pytest.mark.parametrize("place", ["/Font", "/Resources", "/Parent"])
def test_a_reference_must_have_its_objects_generation(honest, tmp_path, own, place):
    accepted(updated(honest, tmp_path, repointed(place, 0)), own)
    path = updated(honest, tmp_path, repointed(place, 1))
    signing = sign(path, own)
    assert (signing.exit_code, "generation" in signing.output) == (2, True)
    checking = verify(signed_by_hand(path, path, own), [own])
    assert (checking.exit_code, "generation" in checking.output) == (1, True)


def small_file(reference=b"2 0 R", update=b""):
    """`update` is the entries of a second index, with %(at)s for the place of object 2."""
    data = b"%PDF-1.7\n1 0 obj\n<</Type /Catalog /Pages " + reference + b">>\nendobj\n"
    at = {b"at": b"%010d" % len(data)}
    data += b"2 0 obj\n<</Type /Pages /Kids [] /Count 0>>\nendobj\n"
    first, end = len(data), b"trailer\n<</Size 3 /Root 1 0 R%s>>\nstartxref\n%d\n%%%%EOF\n"
    data += b"xref\n0 3\n0000000000 65535 f \n0000000009 00000 n \n%(at)s 00000 n \n" % at
    data += end % (b"", first)
    return data + b"xref\n" + update % at + end % (b" /Prev %d" % first, len(data))


@pytest.mark.parametrize(
    ("reference", "update", "reason"),
    [
        (b"2 0 R", b"2 1\n%(at)s 00000 n \n", ""),
        (b"2 0 R", b"2 1\n0000000000 00001 f \n", ""),
        (b"2 7 R", b"2 1\n%(at)s 00000 n \n", "generation"),
        (b"2 0 R", b"2 1\n0000000000 00002 f \n", "generation"),
        (b"2 0 R", b"2 1\n0000000000 65535 f \n", "generation"),
        (b"+2 0 R", b"2 1\n%(at)s 00000 n \n", "whole numbers"),
    ],
)
def test_the_index_and_the_references_agree_on_each_object(reference, update, reason):
    data = small_file(reference, update)
    reader = PdfFileReader(io.BytesIO(data))
    if reason:
        with pytest.raises(Irregular, match=re.escape(reason)):
            check_file(data, reader)
    else:
        check_file(data, reader)


def test_an_index_cannot_both_list_and_free_an_object():
    data = small_file(update=b"2 1\n0000000000 00001 f \n2 1\n%(at)s 00000 n \n")
    # Which of the two refuses it depends on the version of pyHanko.
    with pytest.raises((Irregular, PdfReadError), match=r"in use and free|more than one"):
        check_file(data, PdfFileReader(io.BytesIO(data)))


def form(writer, data=NAME, **more):
    box = generic.ArrayObject(map(generic.NumberObject, (0, 0, 150, 40)))
    held = entries(**{"Subtype": pdf_name("/Form"), "BBox": box} | more)
    return writer.add_object(generic.StreamObject(held, stream_data=data))


def on_the_last_box(settings):
    def change(writer):
        writer.mark_update(reference := writer.root["/AcroForm"]["/Fields"].raw_get(2))
        reference.get_object().update(entries(**settings(writer)))

    return change


@pytest.mark.parametrize(
    "settings",
    [
        lambda writer: {"AP": entries(N=form(writer))},
        lambda writer: {"AP": entries(N=entries(Off=form(writer)))},
        lambda writer: {"AP": entries(N=entries(On=form(writer))), "AS": pdf_name("/On")},
        lambda writer: {"AP": entries(N=form(writer, b""), R=form(writer))},
        lambda writer: {"AP": entries(N=form(writer, b""), D=entries(Off=form(writer)))},
        lambda writer: {"AP": entries(N=form(writer, b" \t \t", Subtype=pdf_name("/Image")))},
        lambda writer: {"AP": entries(N=form(writer, b"", Ref=entries(Page=generic.NumberObject(0))))},
        lambda writer: {"AP": entries(), "MK": entries(CA=generic.TextStringObject("Chief Engineer"))},
        lambda writer: {"MK": entries(I=form(writer))},
        lambda _: {"DV": generic.TextStringObject("Chief Engineer")},
        lambda _: {"TU": generic.TextStringObject("Signed by the Chief Engineer")},
        lambda _: {"Subtype": pdf_name("/Stamp")},
    ],
)
def test_an_unsigned_box_shows_nothing(honest, tmp_path, own, settings):
    refused(updated(honest, tmp_path, on_the_last_box(settings)), own, "filled with no signature")


@pytest.mark.parametrize(
    "value", [generic.TextStringObject("Chief"), entries(Name=generic.TextStringObject("Chief"))]
)
def test_a_value_is_no_signature(honest, tmp_path, own, value):
    path = updated(honest, tmp_path, on_the_last_box(lambda _: {"V": value}))
    assert sign(path, own).exit_code in (1, 2)
    assert verify(signed_by_hand(path, path, own), [own]).exit_code == 1


def test_an_unsigned_box_may_be_blank_in_another_way(honest, tmp_path, own):
    def blank(writer):
        return {"AP": entries(N=form(writer, b"\n"), D=form(writer, b"")), "MK": entries()}

    accepted(updated(honest, tmp_path, on_the_last_box(blank)), own)
