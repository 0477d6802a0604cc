"""Finds the elements, or the kind of element, that a user means by a name."""

from fnmatch import fnmatchcase

import numpy as np
from numpy.typing import NDArray

from periksa.common.messages import Translated
from periksa.design.tables import Tables
from periksa.design.values import folded
from periksa.rulebook.kinds import Kind, Kinds

ElementRows = dict[Kind, NDArray[np.bool_]]


def known_names(tables: Tables) -> list[str]:
    """Returns the name of each element, and then of each type."""
    kinds = tables.kinds.judged
    names = [name for kind in kinds for name in tables[kind].names]
    return [*names, *dict.fromkeys(name for kind in kinds for name in tables[kind].types if name)]


def elements_called(wanted: str, tables: Tables) -> ElementRows:
    """Returns the elements with this name or type. Failing those, letter case is ignored and `*` is any text."""
    names = known_names(tables)
    matching = {wanted} if wanted in names else {name for name in names if fits(name, wanted)}
    found: ElementRows = {}
    for kind in tables.kinds.judged:
        for called in (tables[kind].names, tables[kind].types):
            rows = np.array([name in matching for name in called], np.bool_)
            if rows.any():
                found[kind] = found.get(kind, False) | rows
    return found


def fits(name: str, pattern: str) -> bool:
    """Tells whether a name matches a pattern with `*` and `?`, in any letter case."""
    return fnmatchcase(name.casefold(), pattern.casefold().replace("[", "[[]"))  # or B[1] would stand for B1


def kind_name(kind: Kind) -> Translated:
    """Returns what a message calls a kind of element: `pile cap`, `balok`."""
    titles = {language: title.lower() for language, title in kind.declared.titles.items()}
    return Translated(titles | {"en": kind.short.replace("_", " ")})


def kind_called(word: str, kinds: Kinds) -> Kind | None:
    """Returns the kind of element with this name, key or title, in either language."""

    def spellings(kind: Kind) -> list[str]:
        return [folded(name) for name in (kind.short, kind.key or f"{kind.short}s", *kind.declared.titles.values())]

    return next((kind for kind in kinds.judged if folded(word) in spellings(kind)), None)
