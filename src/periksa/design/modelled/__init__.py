"""Holds what a design knows of its analysis model, which the package `analysis` reads."""
