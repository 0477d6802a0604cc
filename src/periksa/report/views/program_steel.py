"""Lays out the steel that an analysis program asks of the beams, with a line for each zone of each type."""

from collections import defaultdict

from periksa.audits.claims import Claim
from periksa.design.export_rules.beam_design import beam_design_rules
from periksa.design.tables import Tables
from periksa.report.i18n import Language


def program_steel(claims: list[Claim], tables: Tables, say: Language, by_type: bool) -> dict[str, list[str]]:
    """Returns the columns that hold anything, by their keys. Each cell has the program's figure and then the rules'."""
    if not claims:
        return {}
    rules = beam_design_rules()
    keys = {f"{face}.{each.beside}": face for face, each in rules.faces.items()}
    keys |= {each.beside: column for column, each in rules.zones.items()}
    lines = defaultdict[tuple[str, str], dict[str, str]](dict)
    for claimed, element, path, computed, *_ in claims:
        assert path
        zone, _, name = claimed.name.partition(".")
        who = (by_type and tables[claimed.kind].types[claimed.row]) or say.element(element)
        size = path.symbol.unit.size
        figures = ("–" if value is None else say.number(value / size) for value in (claimed.value, computed))
        lines[who, say.place(zone)][keys[name]] = " / ".join(figures)
    steel = {f"steel_{key}": [line.get(key, "") for line in lines.values()] for key in keys.values()}
    columns = {"element": [who for who, _ in lines], "place": [zone for _, zone in lines], **steel}
    return {key: cells for key, cells in columns.items() if any(cells)}
