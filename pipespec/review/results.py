"""A report's stored results, held to themselves and to what its spec gives today."""

from collections.abc import Iterator
from typing import Any

from pipespec import provenance
from pipespec.record.checks import TOLERANCE
from pipespec.review.changes import checks_of, same
from pipespec.review.findings import Finding, some
from pipespec.review.sides import Side
from pipespec.version import __version__

_SHOWN_DIGEST = 12


def digest_of(stored: dict[str, Any]) -> str:
    """Empty for 0.1.0, which recorded none."""
    return str(stored.get("computed_by", {}).get("digest", ""))


def is_current(stored: dict[str, Any]) -> bool:
    return digest_of(stored) == provenance.digest()


def release(version: str, digest: str) -> str:
    return f"pipespec {version}" + (f" ({digest[:_SHOWN_DIGEST]})" if digest else "")


def failed_in(document: dict[str, Any]) -> dict[str, str | None]:
    """Each failed check, with the reason for which it is waived."""
    return {each["id"]: each.get("waiver") for each in document["checks"] if each["status"] != "pass"}


def contradictions(stored: dict[str, Any]) -> Iterator[str]:
    """What no release writes."""
    checks = checks_of(stored)
    if not checks or len(checks) < len(stored["checks"]):
        yield "its checks are missing or repeated"
    if stored["status"] != ("fail" if failed_in(stored) else "pass"):
        yield "its verdict is not that of its checks"
    for id, check in checks.items():
        used = check["utilisation"]
        if check["status"] == "pass" and (used is None or used > 1 + 2 * TOLERANCE or check.get("waiver")):
            yield f"{id} is marked as passed against its own figures"


def invented_waivers(side: Side) -> Iterator[str]:
    asked = {(each.check, each.reason) for each in side.spec.waivers}
    for id, reason in failed_in(side.document).items():
        if reason and (id, reason) not in asked:
            yield f"the waiver of {id} is not in the spec"


def _agree(kept: Any, fresh: Any) -> bool:
    if isinstance(kept, dict) and isinstance(fresh, dict):
        unit = str(fresh.get("unit", ""))
        return kept.keys() == fresh.keys() and all(
            same(kept[key], fresh[key], unit if key in ("value", "demand", "limit") else "")
            or _agree(kept[key], fresh[key])
            for key in kept
        )
    if isinstance(kept, list) and isinstance(fresh, list):
        return len(kept) == len(fresh) and all(map(_agree, kept, fresh))
    return same(kept, fresh)


def _unequal(kept: dict[str, Any], fresh: dict[str, Any]) -> list[str]:
    return [key for key in fresh | kept if not _agree(kept.get(key), fresh.get(key))]


def _placeless(document: dict[str, Any]) -> dict[str, Any]:
    """Where a check is equally near its limit all along, rounding picks the place."""
    return {id: check | {"chainage": None, "case": None} for id, check in checks_of(document).items()}


def _figure(value: Any) -> str:
    return "nothing" if value is None else f"{value:.7g}" if isinstance(value, float) else str(value)


def moved(side: Side) -> list[dict[str, Any]]:
    """The stored numbers that today's methods give otherwise. One that they add has not moved."""
    values, checks = side.fresh["values"], checks_of(side.fresh)
    pairs = [
        (id, kept["value"], values.get(id, {}).get("value"), kept["unit"])
        for id, kept in side.document["values"].items()
    ]
    pairs += [
        (f"utilisation of {id}", kept["utilisation"], checks.get(id, {}).get("utilisation"), "")
        for id, kept in checks_of(side.document).items()
    ]
    return [
        {"id": id, "stored": a, "today": b, "unit": unit} for id, a, b, unit in pairs if not same(a, b, unit)
    ]


def _compared(side: Side) -> Finding:
    kept, fresh = side.document, side.fresh
    if is_current(kept):
        wrong = [f"check {id}" for id in _unequal(_placeless(kept), _placeless(fresh))]
        wrong += _unequal(kept["values"], fresh["values"])
        wrong += [key for key in _unequal(kept, fresh) if key not in ("values", "checks")]
        if wrong:
            return Finding(
                "results", "fail", f"the stored results are not what the embedded spec gives: {some(wrong)}"
            )
        return Finding("results", "ok", "the embedded spec gives the stored results")
    then, now = release(kept["version"], digest_of(kept)), release(__version__, provenance.digest())
    releases = f"built by {then}; this is {now}"
    lines = [
        f"{each['id']}: {_figure(each['stored'])} then, {_figure(each['today'])} today {each['unit']}".rstrip()
        for each in moved(side)
    ]
    if lines:
        return Finding(
            "results", "note", f"{releases}, which gives {len(lines)} of its numbers otherwise", lines
        )
    return Finding("results", "ok", f"{releases}, which gives the same numbers")


def of_results(side: Side) -> Iterator[Finding]:
    yield _compared(side)
    accepted = failed_in(side.document)
    if failing := [
        id for id in failed_in(side.fresh) if not (accepted.get(id) and id in side.results.waivers)
    ]:
        remedies = [f"{id}: {checks_of(side.fresh)[id]['remedy']}" for id in failing]
        said = (
            f"today's methods fail {', '.join(failing)}, which the report does not show as failed and waived"
        )
        yield Finding("checks", "unsafe", said, remedies)
    if thin := _too_thin(side.document["values"], side.fresh["values"]):
        yield Finding("wall", "unsafe", thin)


def _too_thin(stored: dict[str, Any], today: dict[str, Any]) -> str:
    """Today's design can pass with a wall that it chose afresh, though the signed one would not."""
    ids = ("pipe.size", "pipe.wall", "pipe.required_wall")
    size, wall, _ = (stored.get(id, {}).get("value") for id in ids)
    size_today, wall_today, required = (today.get(id, {}).get("value") for id in ids)
    if not (size == size_today and wall and required and wall_today) or wall * (1 + 1e-3) >= min(
        required, wall_today
    ):
        return ""
    return (
        f"the report gives a wall of {wall * 1e3:.4g} mm, and today's methods require {required * 1e3:.4g} mm"
    )
