"""Lays a form flat, as every path to a value. Such a path is what a column of a sheet stands for."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from periksa.design.forms import AT, CLAIMS, Form, Slot, form_of
from periksa.design.tree import Entry, Mapping, Node, is_blank
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import CASE, STATION, Kind
from periksa.rulebook.symbols import Symbol
from periksa.rulebook.types import Measure

Keys = tuple[str, ...]
_BOTH = "both"


class FieldStep(NamedTuple):
    """One key on the way to a value."""

    key: str
    slot: Slot

    @property
    def place_of(self) -> Kind | None:
        """The kind whose place or subset this key names, if it names one."""
        form = self.slot.form
        return form.kind if form and not form.group and form.kind.positions(self.key) else None

    @property
    def subset(self) -> str | None:
        """The subset that covers this place, as `support` does `left`."""
        kind = self.place_of
        subsets = kind.subsets.items() if kind else ()
        return next((name for name, each in subsets if self.key in (m.text for m in each.members)), None)

    @property
    def is_usual(self) -> bool:
        """Whether schedules use this key: `support` rather than `left`, but `x` and `y` rather than `both`."""
        return self.key != _BOTH and self.subset in (None, _BOTH)

    @property
    def is_main(self) -> bool:
        """Whether the place above stands for it: `top` for `top.bars`."""
        symbol = self.slot.symbol
        return bool(symbol and symbol.input and symbol.input.main)


class FormField(NamedTuple):
    """The keys that lead from an element to one of its values."""

    steps: tuple[FieldStep, ...]

    @property
    def keys(self) -> Keys:
        return tuple(step.key for step in self.steps)

    @property
    def shown(self) -> tuple[FieldStep, ...]:
        """The steps that a user writes, which leave out a main input."""
        return self.steps[:-1] if len(self.steps) > 1 and self.steps[-1].is_main else self.steps

    @property
    def name(self) -> str:
        return ".".join(step.key for step in self.shown)

    @property
    def symbol(self) -> Symbol | None:
        return self.steps[-1].slot.symbol

    @property
    def is_measure(self) -> bool:
        return bool(self.symbol and isinstance(self.symbol.type, Measure))

    @property
    def is_single(self) -> bool:
        """Whether it holds one value, rather than keys or a list."""
        return bool(self.symbol and not self.steps[-1].slot.form) or self.keys in ((AT,), (CASE,), (STATION,))

    @property
    def is_usual(self) -> bool:
        """Whether a blank sheet has a column for it. A group needs one only to be `none`."""
        slot = self.steps[-1].slot
        may_be_none = slot.symbol and slot.symbol.input and slot.symbol.input.optional
        return bool(not slot.form or may_be_none) and all(step.is_usual for step in self.steps)


@lru_cache(maxsize=256)
def fields_of(form: Form) -> dict[Keys, FormField]:
    """Returns a form's fields by their keys. Lists of rows and claims are left out: they have sheets of their own."""
    return {field.keys: field for field in _fields(form, (), (form,))}


def _fields(form: Form, above: tuple[FieldStep, ...], within: tuple[Form, ...]) -> Iterator[FormField]:
    for key, slot in form.slots.items():
        steps = (*above, FieldStep(key, slot))
        inner = slot.form
        if not above and (key == CLAIMS or (inner and inner.is_list)):
            continue
        is_branch = inner and not inner.is_list and inner not in within
        if not is_branch or slot.symbol or (inner and inner.parts_that_refer):
            yield FormField(steps)
        if inner and is_branch:
            yield from _fields(inner, steps, (*within, inner))


def lists_of(form: Form) -> dict[str, Form]:
    """Returns the form of each list of rows, such as `forces`, by its key."""
    return {key: slot.form for key, slot in form.slots.items() if slot.form and slot.form.is_list}


def common_fields(book: Book) -> list[FormField]:
    """Returns the inputs that `defaults` may fill."""
    forms = (form_of(book, kind) for kind in book.kinds if not (kind.is_rows or kind.partner))
    return [FormField((FieldStep(key, slot),)) for form in forms for key, slot in form.slots.items() if slot.symbol]


def flattened(form: Form, written: Entry, above: Keys = ()) -> Iterator[tuple[Keys, Node]]:
    """Yields each value under its proper keys. What does not fit the form is kept whole, for the reader to refuse."""
    node = written.value
    if is_blank(node):
        return
    entries = form.sound_entries(written)
    if above and not entries and (form.group or not isinstance(node, Mapping)):
        yield above, node
    for entry in entries:
        key = form.key_for(entry.key.text) or entry.key.text
        inner = form.slots[key].form if key in form.slots else None
        if inner and not inner.is_list:
            yield from flattened(inner, entry, (*above, key))
        elif not is_blank(entry.value):
            yield (*above, key), entry.value
