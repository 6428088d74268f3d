"""Heat exchange with the surroundings: its coefficient, and its write-up."""
