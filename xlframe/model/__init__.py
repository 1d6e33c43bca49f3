"""Frames, sub-frames, sections and loads as validated, immutable data; the error types."""
