"""Lists every name by which a design may call a member: its own, and those of the lines that it is drawn in."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.model_members import ModelMembers
from periksa.analysis.export_table import TextColumn, name_key
from periksa.analysis.model import Model
from periksa.common.arrays import Mask, Rows

_NO_PIECE = -1


class Called(NamedTuple):
    """One way to call a piece of a member. The first piece has the member's own position."""

    name: str
    storey: str
    label: str
    section: str
    piece: int = _NO_PIECE  # a line that is in no member has none
    is_own: bool = True  # or else other pieces share the name, which gives way to their own


class MemberNames:
    """The names of one kind of member. `table` has a row for each, for a type to select from."""

    def __init__(self, members: ModelMembers, others: Sequence[Called] = (), later_pieces: Sequence[int] = ()) -> None:
        """`later_pieces` are the positions of the members to which the pieces after the first belong."""
        self.members = members
        self.owners = np.array([*range(len(members)), *later_pieces], np.intp)  # by piece
        self._pieces = np.array([*range(len(members)), *(each.piece for each in others)], np.intp)
        self._is_own = np.array([True] * len(members) + [each.is_own for each in others], np.bool_)
        self.table = replace(
            members,
            names=[*members.names, *(each.name for each in others)],
            storeys=TextColumn.joined([members.storeys, TextColumn.of(each.storey for each in others)]),
            labels=TextColumn.joined([members.labels, TextColumn.of(each.label for each in others)]),
            sections=TextColumn.joined([members.sections, TextColumn.of(each.section for each in others)]),
        )

    def rows_named(self, name: str) -> Rows:
        return np.array(self._by_name.get(name_key(name), ()), np.intp)

    def pieces(self, rows: Rows) -> tuple[Rows, Mask]:
        """Returns the pieces that these rows of the table call, and whether each is called by a name of its own."""
        rows = rows[self._pieces[rows] != _NO_PIECE]
        pieces = np.unique(self._pieces[rows])
        return pieces, np.isin(pieces, self._pieces[rows[self._is_own[rows]]])

    def others(self) -> dict[str, list[int]]:
        """Returns the positions of the members that each name reaches, where that is not just the one that has it."""
        names = dict.fromkeys(self.table.names[len(self.members) :])
        reached = {name: self._pieces[self.rows_named(name)].tolist() for name in names if name}
        return {
            name: list(dict.fromkeys(int(self.owners[piece]) for piece in pieces if piece != _NO_PIECE))
            for name, pieces in reached.items()
        }

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        rows = defaultdict(list)
        for row, name in enumerate(self.table.names):
            rows[name_key(name)].append(row)
        return rows


def names_of(kind: str, members: ModelMembers, model: Model) -> MemberNames:
    """Returns the names of these members, with those of all that the model draws of their kind."""
    drawn = _as_drawn(kind, model)
    if drawn is None or (drawn.names == members.names and not members.aliases):
        return MemberNames(members)
    own, lines = _called(members), _called(drawn)
    by_row = dict(zip(drawn.model_rows.tolist(), lines, strict=True))
    by_name = {name_key(line.name): line for line in lines}
    others: list[Called] = []
    for position, row in enumerate(members.model_rows.tolist()):
        # A line may be cut into spans. But a name that a member of another kind has taken stays with that one.
        if row in by_row and by_row[row].name != own[position].name.removesuffix(f" ({kind})"):
            others.append(by_row[row]._replace(piece=position, is_own=False))
    known = {(name_key(each.name), each.piece) for each in (*own, *others)}
    later_pieces: list[int] = []
    for alias, position in members.aliases.items():
        if (name_key(alias), position) not in known:
            whole, piece = own[position], len(members) + len(later_pieces)
            line = by_name.get(name_key(alias), whole._replace(name=alias))._replace(piece=piece)
            others += [line, line._replace(name=whole.name, label=whole.label, is_own=False)]
            later_pieces.append(position)
    reached = {name_key(each.name) for each in (*own, *others)}
    others += (line._replace(piece=_NO_PIECE) for key, line in by_name.items() if key not in reached)
    return MemberNames(members, others, later_pieces)


def _called(members: ModelMembers) -> list[Called]:
    columns = (each.tolist() for each in (members.storeys, members.labels, members.sections))
    return list(map(Called, members.names, *columns, range(len(members))))


def _as_drawn(kind: str, model: Model) -> ModelMembers | None:
    """Returns a member for each row of the model that may be of this kind, and a joint for each such column."""
    if kind in ("wall", "coupling_beam"):
        table = model.piers if kind == "wall" else model.spandrels
        return ModelMembers.of(table, np.ones(len(table), np.bool_), section="label")
    if kind not in ("beam", "column", "joint"):
        return None
    is_other_kind = model.members.names["kind"].among("null", "column" if kind == "beam" else "beam")
    drawn = ModelMembers.of(model.members, ~is_other_kind & (model.members["concrete"] != 0))
    if kind == "joint":
        places = zip(drawn.storeys.tolist(), drawn.labels.tolist(), strict=True)
        drawn.names = [f"{storey}/J-{label}".lstrip("/") for storey, label in places]
    return drawn
