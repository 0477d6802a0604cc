"""Adds the force rows of each load combination, and compares the designer's list with them."""
