"""Compressors and pumps: what each station must do, and its write-up."""
