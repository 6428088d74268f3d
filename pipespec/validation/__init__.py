"""The published examples that ship with the package."""
