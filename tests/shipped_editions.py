"""The name of every edition that comes with the package."""

from periksa.rulebook.library import Library

EDITIONS = [folder.edition.name.text for folder in Library(()).folders.values() if folder.edition.standard]
