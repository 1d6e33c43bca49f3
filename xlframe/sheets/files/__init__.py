"""Reads, recalculates and writes files, changing no more of a workbook than it must."""
