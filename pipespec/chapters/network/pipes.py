"""The chapters on a network's sizes and walls."""

from pipespec.chapters.network.views import WORST
from pipespec.chapters.pipe.plastic import work_plastic
from pipespec.chapters.pipe.wall import work_steel
from pipespec.chapters.sheet import Sheet, column, table
from pipespec.design.network.design import NetworkDesign
from pipespec.design.network.scope import materials
from pipespec.design.pipe.materials import pipe_specification
from pipespec.design.pipe.plastic import PlasticZone
from pipespec.design.testing import least_hold, specification_checks
from pipespec.record.checks import worst_of_each
from pipespec.record.text import Text

_INPUTS = ("network",)


def write_sizes(sheet: Sheet, found: NetworkDesign, *, by_cost: bool) -> None:
    plan, (makeups, kind) = found.plan, found.plan.kinds
    chosen = [at for at, own in enumerate(kind.tolist()) if not makeups[own].size]
    sizes = [str(each.zone.pipe.size) for each in found.batches]
    for at in chosen:
        sheet.selection(
            f"network.size[{plan.pipes[at].name}]",
            sizes[found.batch_of[at]],
            "heuristic",
            inputs=("pipe.size", "network"),
        )
    sheet.chapter("sizing", title="network.sizes")
    goal = Text("network.by_cost" if by_cost else "network.by_mass")
    sheet.say(
        Text("network.sizes_method", count=len(chosen), goal=goal),
        Text("network.heuristic", count=found.trials),
    )
    sheet.results.synopsis.append(Text("network.heuristic", count=found.trials))
    longest = sorted(chosen, key=lambda at: -plan.length[at])[:WORST]
    rows = [
        (
            plan.pipes[at].name,
            float(plan.length[at]),
            pipe_specification(found.batches[found.batch_of[at]].zone.pipe),
        )
        for at in longest
    ]
    sheet.add(table("network.chosen", ("word.pipe", column("word.length"), "word.specification"), rows))
    mass = sheet.value(
        "network.pipe_mass", sum(each.mass or 0.0 for each in materials(found)), "network", inputs=_INPUTS
    )
    sheet.conclude((), Text("network.sizes_finding", mass=sheet.quantity(mass.id)))


def write_pipes(sheet: Sheet, found: NetworkDesign) -> None:
    ranked = sorted(found.batches, key=lambda batch: -batch.zone.required_wall / batch.zone.pipe.wall)
    zone, names = ranked[0].zone, [found.plan.pipes[batch.pipes[0]].name for batch in ranked]
    sheet.chapter("wall", "pipe", "code")
    sheet.say(Text("network.walls", name=names[0]))
    sheet.selection("pipe.size", str(zone.pipe.size), "network" if found.trials else "stated", inputs=_INPUTS)
    if isinstance(zone, PlasticZone):
        work_plastic(sheet, zone)
    else:
        work_steel(sheet, zone)
    rows = [
        (
            name,
            len(batch.pipes),
            pipe_specification(z.pipe),
            z.pressure,
            z.required_wall,
            z.test_pressure,
            z.maop,
        )
        for name, batch in zip(names[:WORST], ranked, strict=False)
        for z in [batch.zone]
    ]
    heads = (
        "network.first",
        "word.count",
        "word.pipe",
        "pipe.design_pressure",
        "pipe.required_wall",
        "pipe.test_pressure",
        "short.maop",
    )
    sheet.add(table("network.batches", heads, rows, 0))
    if sheet.spec.code.rules.tests_steel and (hold := least_hold(found.system)):
        medium, stated = sheet.setting("testing.medium"), sheet.spec.testing.hold_time
        sheet.value(
            "testing.hold_time",
            stated or hold.time,
            "stated" if stated else "code",
            inputs=["testing", "code.standard"],
            clause=None if stated else hold.clause,
        )
        sheet.say(
            Text("network.test", medium=Text(f"medium.{medium}"), hold=sheet.quantity("testing.hold_time")),
            cite=[hold.clause],
        )
    sheet.headline("pipe.design_pressure")
    sheet.conclude(
        worst_of_each([*found.pipe_checks(), *specification_checks(sheet.spec.testing, found.system)]),
        Text("network.wall_finding", **sheet.blanks("pipe", "design_pressure", "required_wall", "wall")),
    )
