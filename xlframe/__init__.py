"""Frame analysis with its working."""
