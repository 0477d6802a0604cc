"""The `analysis` key of a design."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from periksa.analysis.files.column_units import unit_system
from periksa.common.diagnostics import Problems, did_you_mean, error
from periksa.common.messages import quoted
from periksa.common.numbers import Decimals, ValueFault, mark_called
from periksa.common.places import Span
from periksa.common.units import find_unit, unit
from periksa.design.tree import Entry, Mapping, Scalar, is_blank, scalars
from periksa.design.values import folded

_KEYS = {
    "files": ("file", "berkas"),
    "units": ("unit", "satuan"),
    "decimal": ("desimal",),
    "combinations": ("combination", "kombinasi"),
    "cases": ("case", "loads", "kasus", "beban"),
    "end_zone": ("end_zones", "panjang tumpuan"),
}


class EndZone(NamedTuple):
    """The greatest of these, from the face of the support."""

    length: float = 0
    spans: float = 0
    depths: float = 0


USUAL_END_ZONE = EndZone(spans=0.25, depths=2)  # as drawings have it; the rules judge the hinge zone for themselves


class AnalysisSettings(NamedTuple):
    span: Span
    files: list[Path]
    units: str | None
    decimal: str | None
    combinations: list[Scalar]
    cases: list[tuple[Scalar, Scalar]]
    end_zone: EndZone


def read_settings(written: Entry, folder: Path, decimal: Entry | None, decimals: Decimals) -> AnalysisSettings:
    problems = Problems()
    given = _by_key(written, problems)

    def values(key: str) -> list[Scalar]:
        return [each for each in scalars(given[key].value) if each.text] if key in given else []

    files = [folder / each.text.replace("\\", "/") for each in values("files")]
    if not files:
        problems.add("`analysis` names no file", written.key.span, "add `files: [forces.xlsx, model.e2k]`")
    for file, name in zip(files, values("files"), strict=True):
        if not _exists(file):
            problems.add(f"there is no file {file}", name.span, "give its path from the folder that holds the design")
    units = ", ".join(each.text for each in values("units")) or None
    try:
        if units:
            unit_system(units)
    except ValueFault as fault:
        problems.add(f"{quoted(f'units: {units}')} {fault.cause}", given["units"].value.span, fault.fix)
    marks = values("decimal") or [each for each in (scalars(decimal.value) if decimal else ()) if each.text]
    mark, cases, end_zone = None, list[tuple[Scalar, Scalar]](), USUAL_END_ZONE
    with problems.caught():
        mark = mark_called(marks[0].text, marks[0].span) if marks else None
    with problems.caught():
        cases += _pairs(given["cases"]) if "cases" in given else ()
    with problems.caught():
        end_zone = _end_zone(values("end_zone"), decimals) if values("end_zone") else end_zone
    problems.raise_any()
    return AnalysisSettings(written.key.span, files, units, mark, values("combinations"), cases, end_zone)


def seen_from(design: Path, export: Path) -> str:
    """The path of an export, as the design is to write it."""
    try:
        return Path(os.path.relpath(export.resolve(), design.resolve().parent)).as_posix()
    except ValueError:  # on another Windows drive
        return export.resolve().as_posix()


def _exists(file: Path) -> bool:
    try:
        return file.exists()
    except (OSError, ValueError):
        return False


def _by_key(written: Entry, problems: Problems) -> dict[str, Entry]:
    if not isinstance(written.value, Mapping):
        return {"files": written}
    keys = {folded(spelling): key for key, others in _KEYS.items() for spelling in (key, *others)}
    given: dict[str, Entry] = {}
    for entry in written.value.entries:
        name = quoted(entry.key.text)
        if not (key := keys.get(folded(entry.key.text))):
            help = did_you_mean(entry.key.text, _KEYS, "the keys are")
            problems.add(f"{name} is not a key of `analysis`", entry.key.span, help)
        elif not is_blank(entry.value) and given.setdefault(key, entry) is not entry:
            problems.add(f"{name} is given twice", entry.key.span, "keep one")
    return given


def _pairs(written: Entry) -> Iterator[tuple[Scalar, Scalar]]:
    if not isinstance(written.value, Mapping):
        help = "write it like `cases: {Dead: D, Live: L}`"
        raise error("`cases` must say what each load case of the model is", written.key.span, help)
    for key, value in written.value.entries:
        yield from ((key, each) for each in scalars(value) if each.text)


def _end_zone(terms: list[Scalar], decimals: Decimals) -> EndZone:
    found = dict.fromkeys(EndZone._fields, 0.0)
    for term in terms:
        try:
            field, value = _term(term.text.strip(), decimals)
        except ValueFault:
            field, value = "length", 0
        least, most = {"length": (100, 20_000), "spans": (0.01, 0.5), "depths": (0.1, 10)}[field]
        if not least <= value <= most:
            help = "write it like `1.2 m`, `ln/4` or `2h`; of a list such as `[ln/4, 2h]` the greatest counts"
            raise error(f"{quoted(term.text)} is not the length of an end zone", term.span, help)
        found[field] = max(found[field], value)
    return EndZone(**found)


def _term(text: str, decimals: Decimals) -> tuple[str, float]:
    if share := re.fullmatch(r"(?:ln\s*/\s*([0-9]+)|1\s*/\s*([0-9]+)\s*ln)", text, re.IGNORECASE):
        return "spans", 1 / (int(share[1] or share[2]) or 1)
    figure = decimals.read(text)
    if field := {"ln": "spans", "h": "depths"}.get(figure.rest.strip("*× ").casefold()):
        return field, figure.value
    written = find_unit(figure.rest)
    return "length", figure.value * written.size if written and written.dimension == unit("m").dimension else 0
