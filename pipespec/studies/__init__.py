"""Sweeps and Monte Carlo runs of one spec."""
