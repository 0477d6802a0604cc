"""Turns the tables of several exports into one model."""
