"""Fills templates, and makes PDF and Excel files."""
