"""Arranges an audit as the words and figures that any format can set."""
