"""Names missing inputs by the keys under which a design file gives them, in as few lines as stay exact."""

from collections import defaultdict
from collections.abc import Hashable, Mapping

from periksa.audits.findings import input_name
from periksa.engine.columns import Cause
from periksa.rulebook.symbols import Symbol

KeyPath = tuple[str, ...]


def missing_keys(lacking: Mapping[Cause, Hashable]) -> dict[Cause, tuple[str, Cause]]:
    """Returns for each missing input its name, and the input that it is listed under.

    `lacking` gives the elements that lack each. Places that the same elements lack share a name.
    """
    outermost = {cause: _outermost(cause, lacking) for cause in lacking}
    alike: dict[tuple[Symbol | None, Hashable], list[Cause]] = defaultdict(list)
    for cause in dict.fromkeys(outermost.values()):
        alike[cause.symbol, lacking[cause]].append(cause)
    names = {cause: _named(causes) for causes in alike.values() for cause in causes}
    return {cause: (names[outer], outer) for cause, outer in outermost.items()}


def _outermost(cause: Cause, lacking: Mapping[Cause, Hashable]) -> Cause:
    """Returns the input that gives this one too: a beam's `Vg` for its zone's, or `north: 300 x 500` for both."""
    symbol = cause.symbol
    assert symbol
    for other, elements in lacking.items():
        if not (cause.detail and (outer := other.symbol) and outer.input):
            continue
        is_above = outer.name == symbol.name and outer.kind is symbol.kind.element
        listed = {f"{outer.name}.{member.text}" for member in outer.input.members} if outer.input.main else ()
        is_list = outer.kind is symbol.kind and symbol.name in listed and other.detail == cause.detail
        if (is_above or is_list) and elements == lacking[cause]:
            return other
    return cause


def _named(causes: list[Cause]) -> str:
    symbol = causes[0].symbol
    assert symbol
    levels = [kind for kind in reversed(symbol.kind.visible) if kind.places]
    if not all(cause.detail for cause in causes):
        return input_name(causes[0]._replace(detail=""))

    def positions(cause: Cause) -> list[int]:
        return [kind.places.index(place) for kind, place in zip(levels, cause.detail.split("."), strict=True)]

    paths = [tuple(input_name(cause).split(".")) for cause in sorted(causes, key=positions)]
    # The last place of a main input is its key, and `top, bottom` says more than `both`.
    for depth, kind in enumerate(levels[:-1] if symbol.input and symbol.input.main else levels):
        for subset in kind.subsets:
            paths = _folded(paths, depth, subset, [kind.places[at] for at in kind.positions(subset)])
    return ", ".join(map(".".join, paths))


def _folded(paths: list[KeyPath], depth: int, subset: str, places: list[str]) -> list[KeyPath]:
    """Returns the paths with a subset's name, such as `support`, in place of all its places."""

    def at(path: KeyPath, place: str) -> KeyPath:
        return (*path[:depth], place, *path[depth + 1 :])

    def is_whole(path: KeyPath) -> bool:
        return path[depth] in places and all(at(path, place) in paths for place in places)

    return list(dict.fromkeys(at(path, subset) if is_whole(path) else path for path in paths))
