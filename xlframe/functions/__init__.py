"""The XF_ functions: thin, stateless, with help text, in one registry."""
