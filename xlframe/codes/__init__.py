"""Rules from design codes: partial factors, load patterns and slab-to-beam coefficients."""
