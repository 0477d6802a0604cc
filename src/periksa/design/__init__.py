"""Reads what a user writes in a design file, checks it against the rules' inputs, and lays it out as tables."""
