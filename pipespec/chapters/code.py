"""What the design basis says of the rulebook: its edition, what it borrows, and where it is laxer than its base."""

from collections.abc import Iterator, Mapping

from pipespec.chapters.sheet import Sheet
from pipespec.codes.comparing import Relaxation, relaxations
from pipespec.codes.rulebook import Rulebook
from pipespec.codes.situation import SERVICES
from pipespec.design.compliance import subjects_of
from pipespec.record import glossary
from pipespec.record.text import Phrase, Quantity, Text
from pipespec.spec.errors import suggest


def _borrowings(name: str, borrowed: Mapping[str, str]) -> Iterator[Text]:
    for lender in dict.fromkeys(borrowed.values()):
        subjects = (each.name for key, own in borrowed.items() if own == lender for each in subjects_of(key))
        named = tuple(Text(f"borrowed.{subject}") for subject in dict.fromkeys(subjects))
        yield Text("basis.borrows", name=name, lender=lender, subjects=named)


def _relaxed(book: Rulebook, found: Relaxation) -> Text:
    assert book.based_on
    names: dict[str, Phrase] = {"name": book.name, "base": book.based_on.name, "key": found.key}
    if not found.kind:
        return Text("code.differs", **names)
    value, base_value = (
        Text("code.no_limit") if each is None else Quantity(each, found.kind)
        for each in (found.value, found.base_value)
    )
    names["key"] = f"{found.key} ({found.where})" if found.where else found.key
    return Text("code.less_strict", **names, value=value, base_value=base_value)


def _refuse_unknown_checks(sheet: Sheet, book: Rulebook) -> None:
    for cited in book.duties.values():
        for id in (id for id in cited.duty.checks or () if f"check.{id}" not in glossary.entries()):
            known = (key.removeprefix("check.") for key in glossary.entries() if key.startswith("check."))
            raise sheet.spec.refuse(
                "code.file", f"{cited.duty.id}: there is no check {id}", suggest(id, known)
            )


def state_code(sheet: Sheet) -> None:
    asked, code, said = sheet.spec.code, sheet.spec.code.rules, sheet.results.codes
    book, plastic = code.book, code.plastic_book
    if not (code.rates_pipe or asked.file):
        said.append(Text("basis.no_code"))
        return
    said.append(Text("basis.code", name=book.name, edition=book.edition))
    if asked.file:
        _refuse_unknown_checks(sheet, book)
        said.append(Text("basis.own_rulebook", file=asked.file))
    elif asked.standard != book.name:
        said.append(
            older := Text("basis.older_name", name=asked.standard, current=book.name, edition=book.edition)
        )
        sheet.warn(older)
    if asked.file and (base := book.based_on):
        relaxed = [_relaxed(book, each) for each in relaxations(book)]
        said += [
            Text("basis.based_on", name=base.name, edition=base.edition),
            *(relaxed or [Text("basis.no_laxer")]),
        ]
        sheet.warn(*relaxed)
    said += _borrowings(book.name, book.borrowings)
    if plastic:
        said.append(Text("basis.plastic", name=plastic.name, edition=plastic.edition))
        said += _borrowings(
            plastic.name, {key: own for key, own in plastic.borrowings.items() if key.startswith("plastic")}
        )
    if not asked.service and code.tells_services_apart:
        sheet.default("code.service", SERVICES[0])
    if sheet.stated("pipe.wall_tolerance") and not code.on_minimum_wall:
        sheet.warn(Text("code.tolerance_unused", name=book.name))
