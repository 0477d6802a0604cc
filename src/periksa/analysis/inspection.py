"""What was found in the exports, for people and for programs."""

from itertools import groupby
from textwrap import fill
from typing import Any

from periksa.analysis.files.known_tables import BY_KIND
from periksa.analysis.model import UNKNOWN, Found
from periksa.common.places import printable
from periksa.common.units import PLAIN, standard_unit


def as_data(tables: list[Found]) -> dict[str, Any]:
    return {"tables": [_entry(found) for found in tables]}


def _entry(found: Found) -> dict[str, Any]:
    return {
        "kind": found.kind,
        "rows": found.rows,
        "members": found.members,
        # Numbers in unknown units must never pass for kN and kNm.
        "extremes": found.extremes if found.units_known else {},
        **({} if found.units_known else {"extremes_as_written": found.extremes}),
        "cases": found.cases,
        "modal_rows": found.modal_rows,
        "units": found.units if found.units_known else None,
        "title": found.title,
        "file": found.file,
        "place": found.place,
        "notes": found.notes,
    }


def as_text(tables: list[Found]) -> str:
    lines = []
    for file, group in groupby(tables, lambda found: found.file):
        held = list(group)
        lines += ["", printable(file)]
        for found in held:
            if found.kind != UNKNOWN:
                lines += _described(found)
        unread = [f"{found.title or _within(found)} ({found.rows:,})" for found in held if found.kind == UNKNOWN]
        if unread:
            lines.append(_wrapped(f"not read (rows): {'; '.join(unread)}", 2))
    return "\n".join(lines[1:])


def _described(found: Found) -> list[str]:
    counts = [_counted(found.rows, "row")]
    if found.members is not None:
        counts.append(_counted(found.members, "joint" if found.kind == "reactions" else "member"))
    if found.cases is not None:
        counts.append(_counted(found.cases, "case"))
    details = [f"from {_within(found)}" + (f"; in {', '.join(found.units)}" if found.units else "")]
    if not found.units_known:
        details.append('units unknown: give them with --units, such as --units "kN, m"')
    if found.extremes:
        dimensions = {field.name: field.dimension or PLAIN for field in BY_KIND[found.kind].fields}
        largest = (
            f"{name} {value:.6g} {standard_unit(dimensions[name]).name if found.units_known else ''}".strip()
            for name, value in found.extremes.items()
        )
        details.append(f"largest{'' if found.units_known else ', as written'}: {', '.join(largest)}")
    if found.modal_rows:
        details.append(f"mode shapes, left out: {_counted(found.modal_rows, 'row')}")
    heading = f"  {found.kind.replace('_', ' ')}: {', '.join(counts)}"
    return [heading, *(_wrapped(detail, 4) for detail in details + found.notes)]


def _within(found: Found) -> str:
    return found.place.removeprefix(f"{found.file}, ")


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _wrapped(text: str, indent: int) -> str:
    return fill(printable(text), 116, initial_indent=" " * indent, subsequent_indent=" " * (indent + 2))
