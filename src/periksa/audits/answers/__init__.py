"""Applies a reviewer's answers to an audit, and tells which of them are stale."""
