"""Reads `rules/exports/`, the judgements by which an analysis model becomes inputs, into typed records.

Each file has a module of its name. The comments in the file say what each value of its records means.
"""
