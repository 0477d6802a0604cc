"""Solves the equilibrium and geometry of sections. Every coefficient arrives as an argument from the rules.

Sections are immutable, and what is built from one is cached by its value. A cached object is never written to, but for
properties that it fills once from the section alone. So threads may share them, and no result depends on what was
solved before.
"""
