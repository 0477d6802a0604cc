"""Loads and validates a design, and turns the rules' values into verdicts, findings and traces."""
