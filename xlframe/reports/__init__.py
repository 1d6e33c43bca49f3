"""Report workbooks: the working as native formulas, for a checker who has no add-in."""
