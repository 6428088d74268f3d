"""Design codes as data: the rulebook's model, the built-in rulebooks, and the few rules that need Python."""
