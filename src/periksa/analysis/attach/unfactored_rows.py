"""Unfactored rows for the rules to combine: one for each load case at each station."""

from itertools import product

import numpy as np

from periksa.analysis.attach.case_mapping import Roles
from periksa.analysis.attach.envelopes import Ranges, Variant
from periksa.analysis.attach.factored_rows import ForceRows
from periksa.analysis.attach.zones import Placed
from periksa.common.arrays import Floats, Rows
from periksa.common.diagnostics import error
from periksa.common.messages import quoted
from periksa.rulebook.load_cases import LoadCases

_MOST_ALTERNATIVES = 64

CaseSum = tuple[int, ...]  # the variants that add up to one load case


def load_rows(
    placed: Placed, parent: Rows, variants: list[Variant], roles: Roles, cases: LoadCases, locations: tuple[str, ...]
) -> ForceRows:
    """`locations` name the stations of a table that has no distances. A case that a station lacks is unknown."""
    ranges = placed.ranges
    station, first = _stations(ranges, parent)
    kept = np.arange(len(first)) if placed.needed is None else np.unique(station[placed.needed])
    grid = np.full((len(variants), len(first)), -1)
    grid[ranges.variant, station] = np.arange(len(station))
    grid, first = grid[:, kept], first[kept]
    options = _options(ranges, variants, roles, cases)
    sets = _sets(options, cases, roles)

    def total(name: str, load: str, terms: CaseSum) -> Floats:
        rows = grid[list(terms)]
        values = np.where(rows < 0, np.nan, ranges.high[name][rows])
        if cases.has(load, "unsigned"):
            return np.maximum(np.abs(values), np.abs(ranges.low[name][rows])).max(axis=0)  # type: ignore[no-any-return]
        return values.sum(axis=0)  # type: ignore[no-any-return]

    blocks = [(at, load, terms) for at, each in enumerate(sets) for load, terms in each.items()]
    places, place = _station_names(ranges.at(first), parent[first], locations)
    taken = [[variants[each[load][0]].name for load in each if len(options[load]) > 1] for each in sets]
    return ForceRows(
        parent=np.tile(parent[first], len(blocks)),
        values={name: np.concatenate([total(name, *block[1:]) for block in blocks]) for name in ranges.high},
        cases=np.repeat([list(options).index(load) for _, load, _ in blocks], len(first)),
        names=list(options),
        stations=np.concatenate([at * len(places) + place for at, _, _ in blocks]),
        station_names=tuple(", ".join([name, *each]) for each in taken for name in places),
    )


def _stations(ranges: Ranges, parent: Rows) -> tuple[Rows, Rows]:
    """The station of each range, and one range of each station."""
    columns = (ranges.repeat, np.round(np.nan_to_num(ranges.station)), ranges.member, parent)
    order = np.lexsort(columns)
    is_first = np.concatenate([[True], np.logical_or.reduce([np.diff(each[order]) != 0 for each in columns])])
    station = np.empty(len(order), np.intp)
    station[order] = np.cumsum(is_first) - 1
    return station, order[is_first]


def _station_names(stations: Ranges, parent: Rows, locations: tuple[str, ...]) -> tuple[list[str], Rows]:
    """Distances from end I. Stations of one parent that would share a name are numbered."""
    centimetres = np.round(np.nan_to_num(stations.station) / (1 if locations else 10)).astype(np.intp)
    order = np.lexsort((centimetres, parent))
    is_new = np.concatenate([[True], (np.diff(parent[order]) != 0) | (np.diff(centimetres[order]) != 0)])
    again, rows = np.empty(len(order), np.intp), np.arange(len(order))
    again[order] = rows - np.maximum.accumulate(rows * is_new)
    most = again.max() + 1
    codes, place = np.unique(centimetres * most + again, return_inverse=True)
    names = [
        (locations[at] if locations else f"{at / 100:g} m") + (f" ({count + 1})" if count else "")
        for at, count in (divmod(code, most) for code in codes.tolist())
    ]
    return names, place


def _options(ranges: Ranges, variants: list[Variant], roles: Roles, cases: LoadCases) -> dict[str, list[CaseSum]]:
    """Gravity cases of one name add up. Those of wind or earthquake are alternatives, as with each eccentricity."""
    spread = np.logical_or.reduce(
        [np.nan_to_num(ranges.high[name]) != np.nan_to_num(ranges.low[name]) for name in ranges.high]
    )
    is_range = np.bincount(ranges.variant[spread], minlength=len(variants)) > 0
    options: dict[str, list[CaseSum]] = {}
    for load, names in roles.loads.items():
        if not (own := [at for at, variant in enumerate(variants) if variant.case in names]):
            continue
        for at in own if not cases.has(load, "unsigned") else ():
            case = variants[at].case
            if is_range[at]:
                unsigned = " or ".join(each for each in cases if cases.has(each, "unsigned"))
                help = f"map a spectrum to {unsigned}; export any other case step by step"
                cause = f"{quoted(case)} gives only extremes, which do not act together as those of {load} do"
                raise error(cause, roles.written[case].span, help)
            if not cases.has(load, "reversible") and sum(each.case == case for each in variants) > 1:
                cause = f"{quoted(case)} has several steps, so it is not one load {load}"
                raise error(cause, roles.written[case].span, "export its last step alone")
        options[load] = [(at,) for at in own] if cases.has(load, "reversible") else [tuple(own)]
    return options


def _sets(options: dict[str, list[CaseSum]], cases: LoadCases, roles: Roles) -> list[dict[str, CaseSum]]:
    """The cases of one family meet in every way. Different families never act together, so they share the sets."""
    families: dict[str, list[str]] = {}
    for load in options:
        families.setdefault(cases.family(load), []).append(load)
    for loads in families.values():
        if np.prod([len(options[load]) for load in loads], dtype=float) > _MOST_ALTERNATIVES:
            cause = f"the steps and cases of {' and '.join(loads)} meet in more than {_MOST_ALTERNATIVES} ways"
            span = roles.written[roles.loads[loads[0]][0]].span
            raise error(cause, span, "export the model's own combinations of them instead")
    ways = [
        [dict(zip(loads, way, strict=True)) for way in product(*map(options.__getitem__, loads))]
        for loads in families.values()
    ]
    return [
        {load: terms for each in ways for load, terms in each[at % len(each)].items()}
        for at in range(max(map(len, ways)))
    ]
