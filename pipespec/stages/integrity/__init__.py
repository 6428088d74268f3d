"""Water in the line, and what it does: hydrates and corrosion. Also the protection of the outside."""
