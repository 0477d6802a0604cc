"""Reads an Excel workbook into the same tree as YAML, and writes any such tree as a workbook."""
