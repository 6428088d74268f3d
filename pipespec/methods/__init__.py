"""Physics and code formulas: pure functions, in SI unless a docstring names the published units."""
