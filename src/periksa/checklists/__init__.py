"""Writes a review checklist, and reads the reviewer's answers back."""
