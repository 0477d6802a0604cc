"""Finds the names in Design Forces that are steps of a combination, as `COMB9-1` and `COMB9-2` are of `COMB9`."""

import re
from collections import defaultdict
from collections.abc import Iterator

from periksa.analysis.export_table import ExportRow, name_key
from periksa.analysis.files.headers import fold
from periksa.analysis.files.known_tables import RESULTS
from periksa.analysis.raw_table import RawTable, of_kind
from periksa.common.diagnostics import note

_NUMBERED = re.compile(r"(.*\S)-([1-9][0-9]{0,5})")


def design_steps(tables: list[RawTable], defined: dict[str, ExportRow]) -> dict[str, ExportRow]:
    """Returns each such name by its `name_key`, with the combination that it is `step_of` and its `number`.

    A name that the model defines, or that another table of results gives, is always a name of its own.
    """
    results = of_kind(tables, *RESULTS)
    designs = [raw for raw in results if _is_design_forces(raw)]
    if not designs:
        return {}
    known = {name_key(name): name for raw in results if raw not in designs for name in raw.table.names["case"].values}
    known |= {key: case["name"] for key, case in defined.items()}
    written = {name_key(name): name for raw in designs for name in raw.table.names["case"].values}
    families: dict[str, dict[str, int]] = defaultdict(dict)  # the number of each name, by its stem
    for key, name in written.items():
        if key not in known and (match := _NUMBERED.fullmatch(name)):
            families[match[1]][name] = int(match[2])
    stems = {stem: known[name_key(stem)] for stem in families if name_key(stem) in known}
    if not any(case["type"] == "combination" for case in defined.values()):
        guessed = [stem for stem in _likely_stems(families, written) if stem not in stems]
        stems |= {stem: stem for stem in guessed}
        if guessed:
            _note_guess(designs, guessed[0], next(iter(families[guessed[0]])))
    return {
        name_key(name): {"name": name, "step_of": combination, "number": float(number)}
        for stem, combination in stems.items()
        for name, number in families[stem].items()
    }


def _is_design_forces(raw: RawTable) -> bool:
    """Tells by the title, or by the heading `Combo`, which makes every row a combination without a column to say so."""
    is_headed_combo = "case_type" not in raw.positions and raw.table.names["case_type"].values == ["Combination"]
    return is_headed_combo or "designforces" in fold(raw.found.title)


def _likely_stems(families: dict[str, dict[str, int]], written: dict[str, str]) -> Iterator[str]:
    """Yields the stems that look like combinations with steps, where nothing defines them.

    Steps are numbered from 1 without a gap, and take the place of the bare name. People number their combinations
    `COMB-1`, `COMB-2` in just that way, but then the stem has no number of its own.
    """
    all_are_numbered = sum(map(len, families.values())) == len(written)
    for stem, family in families.items():
        is_run = sorted(family.values()) == list(range(1, len(family) + 1)) and (len(family) > 1 or all_are_numbered)
        if is_run and name_key(stem) not in written and re.search("[0-9]", stem):
            yield stem


def _note_guess(designs: list[RawTable], stem: str, name: str) -> None:
    raw = next(raw for raw in designs if name in raw.table.names["case"].values)
    place = raw.place(int(raw.table.names["case"].among(name).argmax()), "case")
    raw.found.diagnostics.append(note("export.guessed_steps", place, name=name, case=stem))
