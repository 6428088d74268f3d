"""A regulating and metering station: its equipment, its piping, and their write-up."""
