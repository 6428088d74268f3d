"""Code tables and catalogues, each with its source. `confirmed=False` marks what no copy of it confirmed."""
