"""Which alignment of a LandXML file, and which of its profiles, is the route."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from xml.etree.ElementTree import Element

from pipespec.spec.errors import Refusal, suggest
from pipespec.spec.sections.survey import KEY

_MAXIMUM_LISTED = 20


@dataclass(frozen=True)
class Choice:
    # The name that no other choice has, and all that it answers to.
    label: str
    names: frozenset[str]
    alignment: Element
    profile: Element | None
    # A design profile, or a ground profile where there is none.
    preferred: bool = True


def _same(first: Element, second: Element) -> bool:
    return all(
        a is not None
        and b is not None
        and (a.tag, a.attrib, (a.text or "").split()) == (b.tag, b.attrib, (b.text or "").split())
        for a, b in zip_longest(first.iter(), second.iter())
    )


def _labelled(elements: list[Element]) -> Iterator[tuple[str, str, Element]]:
    """The name of each, and that name with its number in the list if it is shared. An exact copy is left out."""
    first: dict[str, Element] = {}
    kept = [
        (name, number, element)
        for number, element in enumerate(elements, 1)
        if (earlier := first.setdefault(name := element.get("name", ""), element)) is element
        or not _same(earlier, element)
    ]
    counts = Counter(name for name, _, _ in kept)
    for name, number, element in kept:
        label = name
        while label in counts and (counts[name] > 1 or (not label and len(kept) > 1)):
            label = f"{label} ({number})".strip()
        yield name, label, element


def _choices(root: Element) -> Iterator[Choice]:
    # A 3D polyline is exported as a plan feature.
    alignments = root.findall(".//{*}Alignment") or root.findall(".//{*}PlanFeature[{*}CoordGeom]")
    for name, label, alignment in _labelled(alignments):
        profiles = [
            profile
            for tag in ("ProfAlign", "ProfSurf")
            for profile in alignment.iterfind(f".//{{*}}{tag}")
            if "".join(profile.itertext()).strip()
        ]
        if not profiles:
            yield Choice(label, frozenset((name, label)), alignment, None)
        labelled = list(_labelled(profiles))
        alone = sum(profile.tag == profiles[0].tag for _, _, profile in labelled) == 1
        for profile_name, profile_label, profile in labelled:
            preferred = profile.tag == profiles[0].tag
            names = {f"{a}/{b}" for a in (name, label) for b in (profile_name, profile_label)}
            yield Choice(
                label if preferred and alone else f"{label}/{profile_label}",
                frozenset(names | {name, label} if preferred else names),
                alignment,
                profile,
                preferred,
            )


def _described(choice: Choice) -> str:
    length = choice.alignment.get("length", "")[:12]
    return f"'{choice.label[:80]}'" + f" [length={length}]" * bool(length)


def chosen(root: Element, name: str | None) -> Choice:
    if not (choices := list(_choices(root))):
        raise Refusal("there is no alignment in it", "export the alignment with its profile")
    matches = [choice for choice in choices if (name in choice.names if name else choice.preferred)]
    if not matches:
        labels = [choice.label for choice in choices[:200]]
        raise Refusal(f"no line is named '{name}'", f"in {KEY}.name, {suggest(name or '', labels)}")
    if len(matches) > 1:
        listed = ", ".join(map(_described, matches[:_MAXIMUM_LISTED]))
        raise Refusal(f"there are {len(matches)} lines: {listed}", f"name one in {KEY}.name")
    return matches[0]
