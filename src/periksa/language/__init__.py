"""Reads and lays out rule files: the grammar, the syntax tree, the parser and the formatter."""
