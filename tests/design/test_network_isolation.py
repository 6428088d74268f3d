"""Check valves, linear pump curves, and the parts of a network that no source reaches."""

import pytest
from pytest import approx

from pipespec.design.search.network import design_network
from pipespec.report.html import report_html
from tests.design.networks import NODES, PIPES, RING, link, network
from tests.support import OIL_LINE, failed, loaded, problems, solved, varied, warned

WEIGHT = 850 * 9.80665
OIL = varied(OIL_LINE, delivery={"min_pressure": "2 bara"})
SPUR = [*PIPES, ("E", "F", "1 km")]


def design_pressures(spec):
    design = design_network(loaded(spec))
    return {
        pipe.name: design.batches[at].zone.pressure
        for pipe, at in zip(design.plan.pipes, design.batch_of, strict=True)
    }


def two_sources(far):
    nodes = {"A": {"pressure": "70 bara"}, "B": {"demand": "20 kg/s"}, "C": {}, "D": {"pressure": far}}
    return nodes, [("A", "B", "10 km"), ("D", "C", "10 km")]


def test_an_open_check_valve_is_an_open_valve():
    checked = solved(network(*two_sources("72 bara"), check_valves=[link("C", "B")]))
    plain = solved(network(*two_sources("72 bara"), valves=[link("C", "B")]))
    assert checked["network.mass_flow[C>B]"] == approx(plain["network.mass_flow[C>B]"], rel=1e-4)


def test_a_check_valve_shuts_against_reverse_flow_and_protects_no_wall():
    spec = network(*two_sources("50 bara"), check_valves=[link("C", "B")])
    results = solved(spec)
    assert results["network.mass_flow[C>B]"] == 0
    assert (results["network.mass_flow[AB]"], results["network.pressure[C]"]) == approx((20, 50e5))
    assert design_pressures(spec)["DC"] == approx(70e5 - 101325)


def test_an_inflow_opens_its_check_valve():
    spec = network(NODES | {"E": {"inflow": "3 kg/s"}, "F": {}}, SPUR, check_valves=[link("F", "D")])
    assert solved(spec)["network.mass_flow[F>D]"] == approx(3)


@pytest.mark.parametrize("need", [{"demand": "0.000001 kg/s"}, {"min_pressure": "2 bara"}])
@pytest.mark.parametrize(
    "links", [{"check_valves": [link("E", "D")]}, {"valves": [link("D", "E", open=False)]}]
)
def test_a_node_that_needs_supply_and_is_cut_off_fails(need, links):
    results = solved(network(NODES | {"E": {}, "F": need}, SPUR, **links))
    assert "hydraulics.delivery_pressure" in failed(results) and "network.pressure[F]" not in results.values


def test_a_network_with_no_source_is_refused():
    assert problems(base=network({"A": {}, "B": {}}, [("A", "B", "1 km")]))[0].key == "network.nodes[0]"


@pytest.mark.parametrize("language", ["en", "es"])
def test_isolated_parts_are_solved_around_and_named(language):
    nodes = NODES | {"E": {}, "F": {}, "Lone": {}}
    spec = network(nodes, SPUR, check_valves=[link("E", "Lone")])
    results, ring = solved(varied(spec, project={"language": language})), solved(RING)
    for id in ("network.pressure[B]", "network.lowest_pressure"):
        assert results[id] == approx(ring[id])
    assert failed(results) == failed(ring) and "network.pressure[Lone]" not in results.values
    assert {"network.isolated_nodes", "network.isolated_pipes"} <= {text.key for text in results.warnings}
    assert all(name in warned(results) for name in ("Lone", "EF"))
    assert ">nan" not in report_html(results).lower()


def test_an_isolated_pipe_is_designed_for_what_its_valve_would_let_in():
    nodes = {"A": {"pressure": "20 barg"}, "B": {"demand": "9 kg/s"}, "E": {}, "F": {"elevation": "-100 m"}}
    nodes |= {"G": {"pressure": "60 barg"}, "H": {}, "X": {}, "Y": {}}
    pipes = [(a, b, "1 km") for a, b in ("AB", "EF", "GH", "XY")]
    pressures = design_pressures(network(nodes, pipes, OIL, valves=[link("B", "E", open=False)]))
    assert (pressures["EF"], pressures["XY"]) == approx((20e5 + 100 * WEIGHT, 60e5), rel=2e-3)


@pytest.mark.parametrize(("interpolation", "head"), [("linear", 80), ("quadratic", 90)])
def test_a_pump_curve_is_interpolated_as_stated(interpolation, head):
    curve = [{"flow": "0 m3/h", "head": "100 m"}, {"flow": "200 m3/h", "head": "60 m"}]
    nodes = {"A": {"pressure": "2 bara"}, "B": {}, "C": {"demand": f"{850 * 100 / 3600} kg/s"}}
    pump = link("A", "B", curve=curve, interpolation=interpolation)
    results = solved(network(nodes, [("B", "C", "1 km")], OIL, pumps=[pump]))
    assert results["network.pressure[B]"] == approx(2e5 + head * WEIGHT, rel=1e-3)
