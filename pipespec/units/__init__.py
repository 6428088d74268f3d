"""Units as engineers type them, and the kinds of quantity that the record holds."""
