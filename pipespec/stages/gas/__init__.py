"""A gas: its properties, its pressure gradient, and their write-up."""
