"""Turns a model's force tables into rows of the design."""
