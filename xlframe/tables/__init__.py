"""Cells to model, and working to a table. Each layout is defined once."""
