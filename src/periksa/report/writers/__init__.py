"""Writes the compliance report, one module for each format."""
