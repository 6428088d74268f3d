"""Write the files that are made from the code: units, schema and reference pages. A test keeps them current."""

import json
from collections.abc import Iterator
from pathlib import Path

import pint
from pydantic import BaseModel

from pipespec.calculators.catalogue import CALCULATORS
from pipespec.codes.conditions import When
from pipespec.codes.model import Case, Figure, Part, Written
from pipespec.record.export import as_json
from pipespec.spec.model import Spec
from pipespec.spec.schema import (
    FILE_NAME,
    RULEBOOK_FILE_NAME,
    Described,
    described_fields,
    json_schema,
    rulebook_schema,
)
from pipespec.spec.sections.tables import TableFile
from pipespec.validation import examples, manual

ROOT = Path(__file__).resolve().parent.parent
DEFINITIONS = ROOT / "pipespec" / "units" / "definitions.txt"
NOTICE = "<!-- Made by scripts/generate.py from the models; edit those. -->\n"


def _table(fields: list[Described]) -> Iterator[str]:
    yield "| Key | Accepts | Default | Meaning |\n|---|---|---|---|"
    for each in fields:
        default = "**required**" if each.required else f"`{each.default}`" if each.default else ""
        accepts = each.accepts or "see below"
        if TableFile in each.models:
            accepts = "a file, or [a table's keys](#a-table)" + ", or a list as below" * (
                len(each.models) > 1
            )
        yield f"| `{each.name}` | {accepts} | {default} | {each.description} |"


def _sections(model: type[BaseModel], path: str, seen: dict[type[BaseModel], str]) -> Iterator[str]:
    yield f"\n## {f'`{path}`' if path else 'Top level'}\n"
    if model in seen:
        yield f"The same keys as `{seen[model]}`."
        return
    seen[model] = path
    fields = [each for each in described_fields(model) if each.name != "notes"]
    yield f"{' '.join((model.__doc__ or '').split())}\n"
    yield from _table(fields)
    for each in fields:
        for inner in (inner for inner in each.models if inner is not TableFile):
            yield from _sections(inner, f"{path}.{each.name}".lstrip("."), seen)


def spec_reference() -> str:
    head = (
        "# Spec reference\n\nEvery key of format 1. [Writing a spec](writing-a-spec.md) covers units and `auto`. "
        "A value outside the range shown is refused as implausible. Every top-level section also takes `notes`, "
        "which the report prints as text."
    )
    table = ["\n## A table\n", f"{TableFile.__doc__}\n", *_table(described_fields(TableFile))]
    return NOTICE + "\n".join([head, *_sections(Spec, "", {}), *table]) + "\n"


def rulebook_reference() -> str:
    head = (
        "# Rulebook reference\n\nEvery key of format 1. [Writing a rulebook](rulebooks.md) shows how they fit "
        "together. A limit, a factor or a distance may be written as [a figure](#a-figure). "
        "Every section also takes `clause`, `confirmed` and `from`, as a figure does."
    )
    shared = {Figure: "A figure", Case: "A case", When: "Conditions"}
    lines = [head]

    def section(model: type[BaseModel], path: str) -> None:
        inherited = Part.model_fields.keys() | {"from"} if issubclass(model, Part) else set()
        fields = [each for each in described_fields(model) if each.name not in inherited]
        lines.extend(
            [f"\n## {f'`{path}`' if path else 'Top level'}\n", f"{model.__doc__}\n", *_table(fields)]
        )
        for each in fields:
            for inner in (inner for inner in each.models if inner not in (*shared, Part)):
                section(inner, f"{path}.{each.name}".lstrip("."))

    section(Written, "")
    for model, title in shared.items():
        lines += [f"\n## {title}\n", f"{model.__doc__}\n", *_table(described_fields(model))]
    return NOTICE + "\n".join(lines) + "\n"


def calculator_reference() -> str:
    lines = [
        "# Calculators\n\n`pipespec calc NAME key=value...` runs one method alone. Components of a gas are given "
        "as keys of their own: `methane=95 CO2=5`. See [Commands](commands.md#calc) for tables and JSON."
    ]
    for each in CALCULATORS.values():
        lines += [f"\n## `{each.name}`\n\n{each.summary}\n", *_table(described_fields(each.inputs))]
        lines.append("\nOutputs: " + ", ".join(f"`{name}`" for name in each.outputs) + ".")
    return NOTICE + "\n".join(lines) + "\n"


def unit_sizes() -> str:
    """Pint works the definitions out once, here, since importing it would add a third to every command's time."""
    registry, lines = pint.UnitRegistry(str(DEFINITIONS)), []
    for line in DEFINITIONS.read_text("utf-8").splitlines():
        if line and not line.startswith("#"):
            name, _, *aliases = (part.strip() for part in line.split("="))
            one = registry.Quantity(1.0, name)
            powers = {base.strip("[]"): int(power) for base, power in sorted(one.dimensionality.items())}
            entry = {
                "factor": float(f"{one.to_root_units().magnitude:.15g}"),
                "dimension": powers,
                "aliases": aliases,
            }
            lines.append(f' "{name}": {json.dumps(entry, ensure_ascii=False)}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def generated() -> dict[Path, str]:
    return {
        DEFINITIONS.with_name("sizes.json"): unit_sizes(),
        ROOT / "specs" / FILE_NAME: as_json(json_schema()),
        ROOT / "specs" / RULEBOOK_FILE_NAME: as_json(rulebook_schema()),
        ROOT / "docs" / "rulebook-reference.md": rulebook_reference(),
        ROOT / "docs" / "spec-reference.md": spec_reference(),
        ROOT / "docs" / "calculators.md": calculator_reference(),
        ROOT / "docs" / "validation.md": NOTICE.replace(
            "the models; edit those", "pipespec/validation; edit that"
        )
        + manual.markdown(list(examples.comparisons())),
    }


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, "utf-8")
