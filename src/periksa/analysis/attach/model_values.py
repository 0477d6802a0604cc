"""Enters the model's values where the design gives none, and says where the two differ."""

import numpy as np

from periksa.analysis.attach.notes import Notes
from periksa.common.arrays import Floats, Rows
from periksa.common.diagnostics import doubt
from periksa.design.design import Design, FileDoubt
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import Symbol
from periksa.rulebook.types import Measure

_AGREES = 0.005  # exports round their numbers


class ModelValues:
    def __init__(self, design: Design, notes: Notes) -> None:
        self.design, self.notes = design, notes

    def symbol(self, kind: Kind, name: str) -> Symbol:
        return self.design.book.names.of(kind)[name]

    def given(self, kind: Kind, name: str) -> Floats:
        table = self.design.tables[kind]
        return table.given.get(self.symbol(kind, name), np.full(len(table), np.nan))

    def enter(self, kind: Kind, name: str, rows: Rows, values: Floats, is_size: bool = False) -> None:
        """A size that differs is a doubt, as the forces then belong to another member. Anything else is a note."""
        symbol, tables = self.symbol(kind, name), self.design.tables
        if symbol.input and symbol.input.bounds:
            low, high = (bound.value * symbol.unit.size for bound in symbol.input.bounds)
            wild = (values < low * (1 - 1e-9)) | (values > high * (1 + 1e-9))
            self.notes.about("implausible", self._names(kind, rows[wild]), input=name)
            values = np.where(wild, np.nan, values)
        if np.isnan(values).all():
            return
        if symbol not in tables[kind].given:
            self.design.supplied.add(symbol)
        column = tables[kind].column(symbol)
        own, slack = column[rows], _AGREES * np.abs(values) * isinstance(symbol.type, Measure)
        if len(differing := np.flatnonzero(np.abs(own - values) > slack)):
            differ = self._doubt_sizes if is_size else self._note_conflicts
            differ(symbol, rows[differing], own[differing], values[differing])
        column[rows] = np.where(np.isnan(own), values, own)

    def flag(self, kind: Kind, name: str, rows: Rows) -> None:
        """Tells the rules that something came from the model."""
        if symbol := self.design.book.names.shipped(kind, name):
            self.design.tables[kind].column(symbol)[rows] = 1

    def _doubt_sizes(self, symbol: Symbol, rows: Rows, own: Floats, modelled: Floats) -> None:
        spans, unit = self.design.tables[symbol.kind].spans, symbol.unit
        for row, *sizes in zip(rows.tolist(), own.tolist(), modelled.tolist(), strict=True):
            design, model = (f"{size / unit.size:.6g} {unit.name}" for size in sizes)
            values, span = {"input": symbol.name, "design": design, "model": model}, spans.get((symbol, row))
            raised = doubt("model.size", span or spans.get((None, row)), **values)
            self.design.doubts.append(FileDoubt(raised, symbol.kind, row))

    def _note_conflicts(self, symbol: Symbol, rows: Rows, own: Floats, modelled: Floats) -> None:
        """Once for each value that the design gives, with the model's value that is furthest from it."""
        if not isinstance(symbol.type, Measure):
            self.notes.about("overruled", self._names(symbol.kind, rows), input=symbol.name)
            return
        for value in np.unique(own):
            same = np.flatnonzero(own == value)
            same = same[np.argsort(-np.abs(modelled[same] - value), kind="stable")]
            least, most, given = (
                f"{each / symbol.unit.size:.6g}" for each in (modelled[same].min(), modelled[same].max(), value)
            )
            self.notes.about(
                "conflict",
                self._names(symbol.kind, rows[same]),
                input=symbol.name,
                design=f"{given} {symbol.unit.name}".strip(),
                model=f"{least if least == most else f'{least}–{most}'} {symbol.unit.name}".strip(),
            )

    def _names(self, kind: Kind, rows: Rows) -> list[str]:
        tables = self.design.tables
        elements = dict.fromkeys(tables.ancestor_of(kind, rows, kind.element).tolist())
        return [tables[kind.element].names[row] for row in elements]
