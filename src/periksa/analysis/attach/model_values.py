"""Enters the model's values where the design gives none, and says where the two differ."""

import numpy as np

from periksa.analysis.attach.model_members import ModelMembers
from periksa.analysis.attach.notes import Notes
from periksa.common.arrays import Floats, Rows
from periksa.common.diagnostics import Diagnostic, doubt
from periksa.design.design import Design, FileDoubt
from periksa.design.export_rules.building import building_rules
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import Symbol
from periksa.rulebook.types import Measure

_ROUNDING = 1e-9  # of a bound, which a change of units may carry a value past


class ModelValues:
    """The way into a design's tables for what a model gives."""

    def __init__(self, design: Design, notes: Notes) -> None:
        self.design, self.notes = design, notes

    def symbol(self, kind: Kind, name: str) -> Symbol:
        """Returns the vocabulary's input of this name, even where a user's rules have one of their own."""
        names = self.design.book.names
        return names.shipped(kind, name) or names.of(kind)[name]

    def given(self, kind: Kind, name: str) -> Floats:
        """Returns the values that an input has so far, with NaN where it has none."""
        table = self.design.tables[kind]
        return table.given.get(self.symbol(kind, name), np.full(len(table), np.nan))

    def enter(self, kind: Kind, name: str, rows: Rows, values: Floats, is_doubted: bool = False) -> None:
        """Fills an input on those of the rows that lack it. A value that differs is a note, or else a doubt."""
        symbol, table = self.symbol(kind, name), self.design.tables[kind]
        values = self._plausible(symbol, rows, values)
        if np.isnan(values).all():
            return
        if symbol not in table.given:
            self.design.supplied.add(symbol)
        column = table.column(symbol)
        own = column[rows]
        tolerance = building_rules().disagreement.tolerance if isinstance(symbol.type, Measure) else 0
        differs = np.abs(own - values) > tolerance * np.abs(values)
        if differs.any():
            report = self._doubt_sizes if is_doubted else self._note_conflicts
            report(symbol, rows[differs], own[differs], values[differs])
        column[rows] = np.where(np.isnan(own), values, own)

    def enter_members(self, kind: Kind, rows: Rows, members: ModelMembers) -> None:
        """Enters all that the model says of these members, which have these rows."""
        for name, values in members.inputs.items():
            self.enter(kind, name, rows, values, name in building_rules().disagreement.doubted)
        for name, words in members.words.items():
            codes = [self.design.tables.catalogue.code(word) if word else np.nan for word in words]
            self.enter(kind, name, rows, np.array(codes, float))
        for position, raised in members.doubts:
            self.doubt(kind, int(rows[position]), raised)

    def doubt(self, kind: Kind, row: int, raised: Diagnostic) -> None:
        """Raises a doubt on one element."""
        self.design.doubts.append(FileDoubt(raised, kind, row))

    def flag(self, kind: Kind, name: str, rows: Rows) -> None:
        """Tells the rules that something came from the model."""
        if symbol := self.design.book.names.shipped(kind, name):
            self.design.tables[kind].column(symbol)[rows] = 1

    def _plausible(self, symbol: Symbol, rows: Rows, values: Floats) -> Floats:
        """Returns the values without those outside the input's range, which it notes."""
        if not (symbol.input and symbol.input.bounds):
            return values
        low, high = (bound.value * symbol.unit.size for bound in symbol.input.bounds)
        is_outside = (values < low * (1 - _ROUNDING)) | (values > high * (1 + _ROUNDING))
        self.notes.about("model.implausible", self._element_names(symbol.kind, rows[is_outside]), input=symbol.name)
        return np.where(is_outside, np.nan, values)

    def _doubt_sizes(self, symbol: Symbol, rows: Rows, own: Floats, modelled: Floats) -> None:
        spans = self.design.tables[symbol.kind].spans
        for row, in_design, in_model in zip(rows.tolist(), own.tolist(), modelled.tolist(), strict=True):
            span = spans.get((symbol, row)) or spans.get((None, row))
            design, model = _shown(symbol, in_design), _shown(symbol, in_model)
            raised = doubt("model.size", span, input=symbol.name, design=design, model=model)
            self.design.doubts.append(FileDoubt(raised, symbol.kind, row))

    def _note_conflicts(self, symbol: Symbol, rows: Rows, own: Floats, modelled: Floats) -> None:
        """Adds a note for each value that the design gives. The members that differ most from it come first."""
        if not isinstance(symbol.type, Measure):
            self.notes.about("model.overruled", self._element_names(symbol.kind, rows), input=symbol.name)
            return
        for value in np.unique(own):
            same = np.flatnonzero(own == value)
            same = same[np.argsort(-np.abs(modelled[same] - value), kind="stable")]
            self.notes.about(
                "model.conflict",
                self._element_names(symbol.kind, rows[same]),
                input=symbol.name,
                design=_shown(symbol, value),
                model=_shown(symbol, modelled[same].min(), modelled[same].max()),
            )

    def _element_names(self, kind: Kind, rows: Rows) -> list[str]:
        tables = self.design.tables
        elements = dict.fromkeys(tables.ancestor_of(kind, rows, kind.element).tolist())
        return [tables[kind.element].names[row] for row in elements]


def _shown(symbol: Symbol, *values: float) -> str:
    """Returns a value, or the two ends of a range, in the input's unit: `25–30 MPa`."""
    figures = dict.fromkeys(f"{value / symbol.unit.size:.6g}" for value in values)
    return f"{'–'.join(figures)} {symbol.unit.name}".strip()
