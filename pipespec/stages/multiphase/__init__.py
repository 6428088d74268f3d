"""Oil, gas and water in one pipe."""
