"""Input files, safe output and PDF."""
