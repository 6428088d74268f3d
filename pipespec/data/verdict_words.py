"""The words that a reader could take for the report's verdict."""

import re
import unicodedata
from functools import cache

_VERDICTS = (
    "pass passes passed passing fail fails failed waived waiver waivers checksmet checksaremet meetsallchecks "
    "cumple cumplen cumplido pasa dispensa dispensas dispensado sesatisfacen calculatedresult resultadodelcalculo"
)
# A firm may say these of a design that passes.
_APPROVALS = (
    "ok okay approved accepted acceptable compliant complies conforms satisfactory safe verified adequate "
    "forconstruction nofailures aprobado aprobada aceptado aceptada aceptable seacepta apto apta conforme "
    "satisfactorio seguro verificado paraconstruccion sinfallas"
)
_FILLERS = (
    "the this design pipeline line all every check checks result results status verdict outcome overall final "
    "calculation is are has not no does with code fully fit issued 100 el la las los todas todos diseno ducto "
    "linea verificacion verificaciones resultado estado dictamen veredicto calculo es si con norma"
)
# Sentences of the report's own, which are left out wherever they stand in a template.
_SENTENCES = (
    "designpasses designfails designisaccepted checksaremet disenocumple disenonocumple disenoseacepta"
)
# Cyrillic, Greek, Cherokee and Lisu letters, small capitals, digits and signs that look like a Latin letter.
_LOOK_ALIKES = {
    "a": "\u0430\u03b1\u13aa\ua4ee\u1d00\u0251\u03bb4@", "c": "\u0441\u03f2\u13df\ua4da\u1d04",
    "d": "\u0501\u13a0\ua4d3\u1d05", "e": "\u0435\u03b5\u13ac\ua4f0\u1d073", "f": "\u03dd\ua4dd\ua730",
    "i": "\u0456\u03b9\u04cf\u13de\ua4e1\ua4f2\u026a\u029f\u0131l1", "k": "\u043a\u03ba\u1d0b",
    "m": "\u043c\u03bc\u13b7\ua4df\u1d0d", "n": "\u03bd\u0274", "o": "\u043e\u03bf\u1d0f0",
    "p": "\u0440\u03c1\u13e2\ua4d1\u1d18", "s": "\u0455\u13da\u13d5\ua4e2\ua731\u01a85$",
    "t": "\u0442\u03c4\u1d1b", "u": "\u03c5\u057d\ua4f4\u1d1c", "ok": "\u2713\u2714\u2705\u2611",
}  # fmt: skip
# These say how a design came out in any sentence of a template. "Pass" is also a place, and "safe" a kind of valve.
_VERBS = "passes passed cumple cumplen cumplido waived dispensado"
_APPROVING_VERBS = "complies conforms compliant"
# What a sentence may open with, beside the fillers, and still be about the design.
_SUBJECTS = (
    "review test tests hydrotest assessment analysis verification audit integrity structural hydraulic pressure "
    "stress wall thickness pipe system calculations criteria requirements been was were have it a an "
    "revision prueba pruebas analisis requisitos criterios ha han sido esta fue se"
)
_COPULAS = "is are was were been es esta son fue sido checks"
# What may follow a verdict, as in "PASS to ASME B31.8", where another word would make it part of a name.
_LINKS = "to per as for on in at against according and without subject segun para en sin bajo conforme y"
_CODES = "asme ansi api iso dnv dnvgl csa bs pd cfr igem nom nag awwa nace"
# As in "passed by", a label for a name, and "passes under the river".
_ROUTES = "by under beneath through over near between along across por"
_NOUNS = "waiver waivers dispensa dispensas"
_MAXIMUM_PARTS = 13


@cache
def _latin() -> dict[int, str]:
    return {ord(form): letter for letter, alikes in _LOOK_ALIKES.items() for form in alikes + alikes.upper()}


def letters(text: str) -> str:
    """The letters that a reader sees, whatever their case, accents, script and spacing."""
    plain = unicodedata.normalize("NFKD", text.translate(_latin())).casefold().translate(_latin())
    return "".join(sign for sign in plain if sign.isalnum() and sign not in "\u115f\u1160")


@cache
def bare_verdict(*, fails: bool) -> re.Pattern[str]:
    """Matches the letters of a text that is nothing but a verdict."""
    verdicts, fillers = (
        "|".join(map(letters, words.split())) for words in (f"{_VERDICTS} {_APPROVALS * fails}", _FILLERS)
    )
    return re.compile(rf"(?:{fillers}){{0,5}}(?:{verdicts})(?:{verdicts}|{fillers}){{0,5}}")


@cache
def _set(*lists: str) -> frozenset[str]:
    return frozenset(letters(word) for words in lists for word in words.split())


def verdict_words(*, fails: bool) -> frozenset[str]:
    return _set(_VERDICTS, _APPROVALS * fails)


def has_our_sentence(text: str) -> bool:
    seen = letters(text)
    return any(sentence in seen for sentence in _set(_SENTENCES))


def _words(text: str, verdicts: frozenset[str]) -> list[str]:
    """As they are written, but for a verdict that is spaced out, which is one word."""
    parts = [
        part for part in re.split(r"[\s_-]+", re.sub(r"(?i)\bby[ -]pass", "bypass", text)) if letters(part)
    ]
    seen, words, at = [*map(letters, parts)], [], 0
    while at < len(parts):
        ends = range(min(at + _MAXIMUM_PARTS, len(parts)), at + 1, -1)
        end = next((end for end in ends if "".join(seen[at:end]) in verdicts), at + 1)
        words.append("".join(parts[at:end]))
        at = end
    return words


def _is_stamped(words: list[str], at: int) -> bool:
    """Whether it is a PASS in capitals among words that are not."""
    around = words[max(at - 1, 0) : at] + words[at + 1 : at + 2]
    stamp = words[at].isupper() and letters(words[at]) in _set("pass passed cumple")
    return stamp and bool(around) and not any(word.isupper() for word in around)


def states_verdict(text: str, *, fails: bool, own: bool) -> bool:
    """Whether a clause gives a verdict among other words. A template's `own` words are held to more than a field."""
    verdicts = verdict_words(fails=fails) - _set(_NOUNS)
    words = _words(text[::-1] if "\u202e" in text else text, verdicts)
    seen = [*map(letters, words)]
    if verdicts.isdisjoint(seen):
        return False
    plain, links = _set(_FILLERS, _SUBJECTS, _CODES), _set(_LINKS, _CODES)
    cites = not _set(_CODES).isdisjoint(seen)
    neutral = [
        each in plain or (cites and any(map(str.isdigit, word)))
        for word, each in zip(words, seen, strict=True)
    ]
    if own:
        # The rest of its first or last word may lie beyond a tag.
        neutral[0] |= any(word.endswith(seen[0]) for word in plain)
        neutral[-1] |= any(word.startswith(seen[-1]) for word in plain | links)
    opening = next((at for at, each in enumerate(neutral) if not each), len(seen))
    # Whether the words from each one on leave what comes before them standing as a verdict.
    stands = [True] * (len(seen) + 1)
    for at in reversed(range(len(seen))):
        stands[at] = seen[at] in links or (neutral[at] and stands[at + 1])
    for at, word in enumerate(seen):
        if word not in verdicts:
            continue
        before, after = "".join(seen[max(at - 1, 0) : at]), "".join(seen[at + 1 : at + 2])
        verb = word in _set(_VERBS, _APPROVING_VERBS) and after not in _set(_ROUTES)
        said_of_it = at <= opening or before in _set(_COPULAS)
        of_design = own or 0 < at <= opening or after in _set(_SUBJECTS, _CODES, "all checks")
        if (said_of_it and stands[at + 1]) or (verb and of_design) or _is_stamped(words, at):
            return True
    return False


def ends_in_a_pass(text: str) -> bool:
    """As in "Mill Lane: passed"."""
    *before, last = re.split(r"[:|\u2013\u2014]|\s-\s", text)
    return bool(before) and letters(last) in _set("pass passes passed cumple")
