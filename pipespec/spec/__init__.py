"""The YAML spec: reading it, its models, and the errors that it can have."""
