"""A liquid: its properties, its pressure gradient, its surge, and their write-up."""
