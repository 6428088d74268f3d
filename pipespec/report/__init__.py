"""Record in, HTML and PDF out."""
