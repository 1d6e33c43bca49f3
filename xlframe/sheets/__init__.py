"""Templates, reports, charts, filling and cached values."""
