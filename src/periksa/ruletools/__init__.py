"""Does the work of `periksa rules`: tests, lints, formats, mutates, documents and revises the rule files."""
