"""pandapipes files of our own."""

import json
import math

from pytest import approx

from tests.importing.files import NET, frame, imported
from tests.support import failed

WATER = {
    "fluid": {"name": "water", "is_gas": False, "all_properties": {"density": {"value": 998.2}}},
    "junction": frame(name=["a", "b", "c"], tfluid_k=[293.15] * 3, height_m=[0, 0, 0]),
    "ext_grid": frame(junction=[0], p_bar=[4.0]),
    "sink": frame(junction=[1], mdot_kg_per_s=[10.0]),
}


def pipe(**columns):
    usual = {"from_junction": [0], "to_junction": [1], "length_km": [0.1], "inner_diameter_mm": [100]}
    return frame(**usual, k_mm=[0.1], loss_coefficient=[0], **columns)


def of(folder, net, **tables):
    folder.mkdir(exist_ok=True)
    return imported(folder, json.dumps({"_object": net | tables}), "net.json")


def test_flows_and_set_points_are_kept(tmp_path):
    said, results = of(tmp_path, NET)
    assert (results["network.mass_flow[pipe 0]"], results["network.pressure[c]"]) == approx((0.2, 201325))
    assert "network.pressure[_=a]" in results.values
    assert "heat_exchanger: 1" in said.stdout and "out of service: 1" in said.stdout


def test_external_grids_on_one_junction_hold_their_mean(tmp_path):
    grids = frame(
        junction=[0] * 4, p_bar=[4, 6, 50, 70], type=["pt", "p", "t", "p"], in_service=[True] * 3 + [False]
    )
    assert of(tmp_path, NET, ext_grid=grids)[1]["network.pressure[_=a]"] == approx(601325)


def test_a_valve_on_a_pipe_keeps_its_loss(tmp_path):
    valve = frame(
        junction=[0], element=[0], et=["pi"], inner_diameter_mm=[50], opened=[True], loss_coefficient=[3]
    )
    bare, fitted = (
        of(tmp_path / "a", WATER, pipe=pipe())[1],
        of(tmp_path / "b", WATER, pipe=pipe(), valve=valve)[1],
    )
    loss = 3 * (10 / (math.pi * 0.025**2)) ** 2 / (2 * 998.2)
    assert bare["network.pressure[b]"] - fitted["network.pressure[b]"] == approx(loss, rel=1e-3)


def test_a_stated_wall_and_a_mass_storage_are_kept_and_a_strange_column_is_listed(tmp_path):
    storage = frame(junction=[1], mdot_kg_per_s=[2.0])
    said, results = of(tmp_path, WATER, pipe=pipe(outer_diameter_mm=[114], maop=[5]), mass_storage=storage)
    assert (results["pipe.wall"], results["network.mass_flow[pipe 0]"]) == approx((0.007, 12))
    assert "columns of pipe: 1 (maop)" in said.stdout


def test_a_pump_follows_its_polynomial(tmp_path):
    tables = {
        "pump": frame(from_junction=[1], to_junction=[2], std_type=["P"]),
        "std_types": {"pump": {"P": {"reg_par": [-0.001, 0.01, 6]}}},
        "sink": frame(junction=[2], mdot_kg_per_s=[998.2 * 50 / 3600]),
    }
    _, results = of(tmp_path, WATER, pipe=pipe(), **tables)
    assert results["network.pressure[c]"] - results["network.pressure[b]"] == approx(4e5, rel=1e-3)


def test_a_sink_behind_a_pipe_that_is_out_of_service_fails(tmp_path):
    assert "hydraulics.delivery_pressure" in failed(of(tmp_path, WATER, pipe=pipe(in_service=[False]))[1])


def test_a_fault_is_told_by_its_table_and_index(tmp_path):
    said, _ = of(tmp_path, WATER, pipe=pipe(), sink=frame(junction=[7], mdot_kg_per_s=[1.0]))
    assert said.exit_code == 2 and "sink 0: there is no junction 7" in said.stderr
