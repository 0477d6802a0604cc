"""`periksa rules`: tests, lints, mutates, documents and revises the rule files."""
