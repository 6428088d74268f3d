"""The wall, the pressure test and the other requirements of the design code."""
