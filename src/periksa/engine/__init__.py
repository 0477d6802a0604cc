"""Evaluates the rules' formulas on a design's tables. It knows values, and nothing of verdicts."""
