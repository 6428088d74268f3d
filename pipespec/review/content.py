"""Whether what a report carries and shows is true to its spec. It trusts nothing that is stored."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pipespec.review import pages, results
from pipespec.review.document import Carried, reading
from pipespec.review.findings import Finding
from pipespec.review.sides import Side
from pipespec.spec.errors import SpecError


@dataclass(frozen=True, eq=False)
class Content:
    data: bytes
    carried: Carried

    @cached_property
    def side(self) -> Side:
        return Side(self.carried.file, self.carried.spec(), self.carried.stored)

    @cached_property
    def refusal(self) -> str:
        """Why this release cannot resolve the spec, which may be of a later one."""
        try:
            return "" if self.side.fresh else "it gives no results"
        except SpecError as error:
            return str(error.problems[0])

    def findings(self) -> Iterator[Finding]:
        """The pages come last, and only if all else is authentic, since rendering them is slow."""
        carried, stored = self.carried, self.carried.stored
        with reading(carried.file):
            held = pages.Pages(self.data)
            faults = [*pages.mismatches(held, carried), *results.contradictions(stored)]
            faults += (f"it carries {name} under another file's name" for name in carried.misnamed)
            faults += [] if self.refusal else results.invented_waivers(self.side)
            found = [Finding("content", "fail", f"the report contradicts itself: {each}") for each in faults]
            if self.refusal:
                said = f"this release cannot work out the embedded spec, so no result was compared: {self.refusal}"
                found.append(Finding("results", "fail" if results.is_current(stored) else "unsafe", said))
            else:
                found += results.of_results(self.side)
            yield from found
            if any(finding.level == "fail" for finding in found):
                return
            if self.refusal:
                yield pages.by_summary(held, carried, None, "this release cannot work out its spec")
            else:
                yield pages.of_pages(held, carried, self.side)

    def summary(self) -> dict[str, Any]:
        """What the report says of itself."""
        stored, project = self.carried.stored, None if self.refusal else self.side.spec.project
        failed = results.failed_in(stored)
        return {
            "title": project and project.title,
            "document": (project and project.document) or None,
            "revision": project.revisions[-1].id if project and project.revisions else None,
            "version": stored["version"],
            "digest": results.digest_of(stored) or None,
            "status": stored["status"],
            "failed": list(failed),
            # A report from before these were recorded gets those of today.
            "not_assessed": (stored if "not_assessed" in stored or self.refusal else self.side.fresh).get(
                "not_assessed", []
            ),
            "waivers": [{"check": id, "reason": reason} for id, reason in failed.items() if reason],
        }
