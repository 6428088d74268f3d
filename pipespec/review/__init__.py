"""Comparing revisions, and signing and verifying reports."""
