"""The parts of a frame report that every method shares. `reports.frame` puts them together."""
