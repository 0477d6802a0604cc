"""Reads a model's piers, spandrels and slabs."""
