"""Turns the bytes of an export into tables."""
