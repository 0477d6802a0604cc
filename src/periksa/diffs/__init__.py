"""Compares two editions, and what the change does to designs."""
