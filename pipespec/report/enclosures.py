"""The files that a report carries inside it."""

import re
from dataclasses import dataclass

from pipespec.record.model import Front

SPEC, RESULTS, EARLIER = "spec.yaml", "results.json", "earlier-revision.json"
_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"|?*\\]')
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Enclosure:
    name: str
    # What the spec calls it.
    known_as: str
    data: bytes


def stays_inside(name: str) -> bool:
    """Whether it is a plain relative path on every system."""
    parts = name.split("/")
    return not _UNSAFE.search(name) and all(
        part.strip(". ") and not _DEVICES.fullmatch(part) for part in parts
    )


def plain_name(known_as: str) -> str:
    return known_as.replace("\\", "/").removeprefix("./")


def enclosures(front: Front, results_json: bytes) -> list[Enclosure]:
    found = [
        Enclosure(SPEC, SPEC, front.spec_text.encode("utf-8", "replace")),
        Enclosure(RESULTS, RESULTS, results_json),
    ]
    if front.earlier:
        found.append(Enclosure(EARLIER, EARLIER, front.earlier))
    for number, (known_as, data) in enumerate(sorted(front.files.items()), 1):
        name = plain_name(known_as)
        if not stays_inside(name) or name.lower() in (EARLIER, *(each.name.lower() for each in found)):
            name = f"outside/{number}-{_UNSAFE.sub('_', name.rpartition('/')[2])}"
        found.append(Enclosure(name, known_as, data))
    return found
