"""Resistance of full-bore valves and fittings, as pipe diameters of equivalent length. Crane TP-410."""

DIAMETERS = {
    "ball_valve": 3,
    "gate_valve": 8,
    "plug_valve": 18,
    "globe_valve": 340,
    "check_valve": 100,
    "elbow_45": 16,
    "elbow_90": 30,
    "long_elbow_90": 14,
    "tee_run": 20,
    "tee_branch": 60,
}
