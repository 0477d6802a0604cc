"""Reads, writes and edits designs in YAML."""
