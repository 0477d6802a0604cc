"""Finds the lightest change that makes a failing member pass."""
