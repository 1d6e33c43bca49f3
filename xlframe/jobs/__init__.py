"""From an input file to its solution or its report."""
