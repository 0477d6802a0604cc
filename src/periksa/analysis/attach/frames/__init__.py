"""Reads a model's lines as beams, columns and joints."""
