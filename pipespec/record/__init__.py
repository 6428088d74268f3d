"""The calculation record. The PDF, results.json, the terminal and `explain` all read it."""
