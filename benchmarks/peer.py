"""pandapipes on the benchmark line. Prints the seconds that the named work took, and the outlet's gauge bar."""

import random
import sys
import time
from typing import Any

import line
import numpy as np
import pandapipes


def network(count: int) -> Any:
    distance, height = np.array(line.points(count)).T
    net = pandapipes.create_empty_network(fluid="methane")
    nodes = pandapipes.create_junctions(
        net, count, pn_bar=line.GAUGE_BAR, tfluid_k=line.KELVIN, height_m=height
    )
    pandapipes.create_pipes_from_parameters(
        net,
        nodes[:-1],
        nodes[1:],
        length_km=np.diff(distance) / 1e3,
        inner_diameter_mm=line.BORE * 1e3,
        k_mm=line.ROUGHNESS * 1e3,
    )
    pandapipes.create_ext_grid(net, nodes[0], p_bar=line.GAUGE_BAR, t_k=line.KELVIN)
    pandapipes.create_sink(net, nodes[-1], mdot_kg_per_s=line.FLOW)
    return net


def solved(net: Any) -> float:
    started = time.perf_counter()
    pandapipes.pipeflow(net, friction_model="colebrook", max_iter_hyd=50)
    return time.perf_counter() - started


def hundred_runs(net: Any) -> float:
    draw, started = random.Random(0), time.perf_counter()
    for _ in range(100):
        net.sink["mdot_kg_per_s"] = draw.gauss(line.FLOW, 3)
        net.pipe["k_mm"] = draw.uniform(0.02, 0.08)
        net.junction["tfluid_k"] = net.ext_grid["t_k"] = draw.uniform(278, 298)
        solved(net)
    return time.perf_counter() - started


if __name__ == "__main__":
    work = sys.argv[1]
    net = network(101 if work == "study" else 10_000)
    seconds = solved(net)
    if work != "once":
        seconds = hundred_runs(net) if work == "study" else min(solved(net) for _ in range(5))
    print(seconds, net.res_junction.p_bar.iloc[-1])
