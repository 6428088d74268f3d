"""The start of a record: what identifies it, and the spec's inputs as they were understood."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import replace

from pipespec.chapters.code import state_code
from pipespec.chapters.sheet import Sheet, in_words
from pipespec.chapters.units import understood
from pipespec.chapters.unused import reading_warnings, unused_data
from pipespec.data.cover import TEXT_FIELDS, is_verdict
from pipespec.methods.wall import Tolerance
from pipespec.record import glossary
from pipespec.record.model import Front, Input, Results, Revision
from pipespec.record.text import Phrase, Quantity, Text
from pipespec.spec.errors import suggest
from pipespec.spec.model import Spec, lookup
from pipespec.spec.sections.prices import Price

# Sensible, but unusual enough in steel pipe to be worth a second look.
_ROUGH = 0.5e-3
_MAXIMUM_QUOTED = 6


def input_hash(text: str, files: Mapping[str, bytes]) -> str:
    """Of the spec's text and the files that it names. Encoding and line endings do not count."""
    digest = hashlib.sha256(text.encode("utf-8", "replace"))
    for name in sorted(files):
        digest.update(hashlib.sha256(files[name]).digest())
    return digest.hexdigest()


def _shown(spec: Spec, key: str) -> Phrase:
    """In the report's own words. None for the user's, such as a name."""
    if key not in glossary.entries():
        return None
    value = lookup(spec, key)
    if isinstance(value, Tolerance):
        return None
    if isinstance(value, bool | str):
        return in_words(key, value)
    if isinstance(value, tuple) and value and all(isinstance(each, str) for each in value):
        return tuple(in_words(key, each) or in_words("item", each) or each for each in value)
    if isinstance(value, int):
        return value
    # A price or a plain number is shown digit for digit.
    plain = isinstance(value, Price) or not re.search(r"[^\d\s.eE%+-]", spec.source.written[key])
    return None if plain else understood(spec, key)


def _warn_of_level_nodes(sheet: Sheet) -> None:
    """A table with a blank elevation is refused. A list may leave one to its default."""
    network = sheet.spec.network
    if network and isinstance(nodes := network.nodes, tuple) and any(node.elevation for node in nodes):
        blank = [node.name for node in nodes if "elevation" not in node.model_fields_set]
        sheet.warn(*(Text("basis.no_elevation", count=len(blank), name=name) for name in blank[:1]))


def start(spec: Spec) -> Sheet:
    project, source = spec.project, spec.source
    front = Front(
        **{
            name: getattr(project, name)
            for name in ("title", "document", "client", "organisation", "location")
        },
        introduction="\n\n".join(filter(None, (project.introduction, project.notes, spec.conditions.notes))),
        language=project.language,
        units=project.units,
        paper=project.paper,
        currency=spec.economics.currency if spec.economics else "",
        logo=spec.files.get(project.logo or ""),
        stylesheet=spec.house_style.get("stylesheet", ""),
        cover=spec.house_style.get("cover", ""),
        revisions=tuple(
            Revision(r.id, r.date or "", r.note, r.prepared, r.checked, r.approved) for r in project.revisions
        ),
        spec_text=source.text,
        files=spec.files,
        paths=spec.paths,
        input_hash=input_hash(source.text, spec.files),
    )
    results = Results(front, spec.conditions.resolved)
    results.inputs = {
        # Items of a list can run to thousands, and are shown in their chapters' tables.
        key: Input(key, written, source.lines[key], None if "[" in key else _shown(spec, key))
        for key, written in source.written.items()
    }
    sheet = Sheet(spec, results)
    for custom, text in spec.readings.items():
        sheet.assume(f"reading.{custom}", text=text)
    results.unused = [*filter(None, map(unused_data, dict.fromkeys(spec.unused)))]
    sheet.warn(*(warning for unused in spec.unused for warning in reading_warnings(unused)))
    _warn_of_level_nodes(sheet)
    state_code(sheet)
    return sheet


def warn_of_unusual(sheet: Sheet) -> None:
    spec = sheet.spec
    if spec.pipe.roughness > _ROUGH:
        sheet.warn(Text("basis.rough", value=Quantity(spec.pipe.roughness, "diameter")))
    if spec.hydraulics.efficiency > 1:
        sheet.warn(Text("basis.efficient", value=Quantity(spec.hydraulics.efficiency, "number")))


def apply_waivers(sheet: Sheet) -> None:
    checks = sheet.results.checks
    for index, waiver in enumerate(sheet.spec.waivers):
        if f"check.{waiver.check}" not in glossary.entries():
            raise sheet.spec.refuse(
                f"waivers[{index}].check", "there is no such check", suggest(waiver.check, checks)
            )
        if waiver.check in checks and checks[waiver.check].status == "fail":
            sheet.results.waivers[waiver.check] = waiver.reason
        else:
            sheet.warn(Text("waivers.needless", name=Text(f"check.{waiver.check}")))


def _quoted(texts: list[str]) -> tuple[Phrase, ...]:
    distinct = [*dict.fromkeys(texts)]
    quoted = [
        Text("house_style.quoted", text=text[:100] + "…" * (len(text) > 100))
        for text in distinct[:_MAXIMUM_QUOTED]
    ]
    more = len(distinct) - len(quoted)
    return (*quoted, *[Text("summary.and_more", count=more)] * bool(more))


def limit_house_style(sheet: Sheet) -> None:
    """Overrides the rules that would hide text, and warns of those and of words that imitate the verdict."""
    results = sheet.results
    front, fails = results.front, results.status == "fail"
    stated = front.cover_fields("")
    verdicts = [stated[name] for name in (*TEXT_FIELDS, "revision") if is_verdict(stated[name], fails=fails)]
    if front.cover:
        from pipespec.spec.reading.cover_words import verdicts_in

        fields = front.printed(fails=fails).cover_fields("data:," if front.logo else "")
        verdicts += verdicts_in(front.cover, fields, fails=fails)
    if verdicts:
        sheet.warn(Text("house_style.words", words=_quoted(verdicts)))
    if front.stylesheet:
        from pipespec.spec.reading.style_limits import legible

        css, overridden = legible(front.stylesheet, has_template=bool(front.cover), fails=fails)
        results.front = replace(front, stylesheet=css)
        for reason in dict.fromkeys(reason for _, reason in overridden):
            rules = _quoted([rule for rule, cause in overridden if cause == reason])
            sheet.warn(Text(f"house_style.{reason}", rules=rules))
