"""One method alone, outside any spec."""
