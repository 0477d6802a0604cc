"""From a design file to its tables."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from periksa.common.diagnostics import Diagnostic, InputError, Problems, did_you_mean, error, note
from periksa.common.excel import SUFFIXES, is_workbook
from periksa.common.files import file_error, read_source
from periksa.common.messages import quoted
from periksa.common.numbers import Decimals, is_ambiguous, mark_shown_by
from periksa.common.places import Source, Span
from periksa.design.analysis_hook import ANALYSIS, SECTION, SELECTORS, Attach, Elements
from periksa.design.claims import ClaimReader
from periksa.design.combination_text import COMBINATIONS, read_combinations
from periksa.design.defaults import apply_default, shared_keys
from periksa.design.design import Design
from periksa.design.forms import Reading, form_of, selectors
from periksa.design.header import DEFAULTS, HEADER_KEYS, Header, read_header, top_level
from periksa.design.reasons import ACCEPTED, OUT_OF_SCOPE, read_accepted, read_out_of_scope
from periksa.design.suffixes import mark_suffixes
from periksa.design.table_builder import Filler
from periksa.design.tables import Catalogue
from periksa.design.tree import Entry, Exact, Mapping, Node, Scalar, is_blank, scalars
from periksa.design.values import ValueReader
from periksa.design.yaml.reading import MOST_BYTES, read_yaml
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import BUILDING, CASE, STATION, Kind
from periksa.rulebook.loading import Loader, load_book
from periksa.rulebook.locations import Wanted

MOST_IN_ORDER = 500
_WITHOUT_FIGURES = (*HEADER_KEYS, COMBINATIONS, ANALYSIS, OUT_OF_SCOPE, ACCEPTED)


class Written(NamedTuple):
    """A design file of either format, before its values are understood."""

    entries: dict[str, Entry]
    header: Header
    book: Book
    notes: list[Diagnostic]
    source: Source | None  # None for a workbook


def read_design(
    path: Path,
    standards: Sequence[str],
    rules: Sequence[Path],
    problems: Problems,
    load: Loader = load_book,
    attach: Attach | None = None,
    text: str | None = None,
) -> Design:
    """Faults that leave the rest readable go to `problems`; the design then holds all that is sound."""
    entries, header, book, notes, source = read_written(path, standards, rules, problems, load, text)
    design = design_from(entries, header, book, problems, other_edition=bool(standards), attach=attach)
    design.files.insert(0, path)
    design.notes += notes
    design.source = source
    return design


def read_written(
    path: Path,
    standards: Sequence[str],
    rules: Sequence[Path],
    problems: Problems,
    load: Loader = load_book,
    text: str | None = None,
) -> Written:
    workbook, source = None, None
    if text is not None:
        source = _given_source(path, text)
    elif not is_workbook(path):
        source = _read_source(path)
    else:
        from periksa.design.workbook.reading import Workbook

        workbook = Workbook(path, problems)
    root = workbook.header() if workbook else _read_tree(source, problems)
    entries = top_level(root, problems)
    header = read_header(entries, problems)
    if not header.standards and not standards:
        fix = "give --standard, or add a sheet `design` with a row `standards` beside `SNI 2847:2019`"
        help = fix if workbook else "add a line such as `standards: [SNI 2847:2019]`"
        raise error("this design names no standard", root.span, help)
    book = load(header.standards, [Wanted(name) for name in standards], rules)
    if workbook:
        return Written(top_level(workbook.tree(book), problems), header, book, workbook.notes(), None)
    return Written(entries, header, book, [], source)


def _given_source(path: Path, text: str) -> Source:
    """Returns the text as it would be read if it were saved in the file."""
    if path.suffix.lower() in (*SUFFIXES, ".csv"):
        raise file_error("design.text_for_workbook", path)
    try:
        size = len(text.encode())
    except UnicodeEncodeError:  # half of a surrogate pair, which no text file can hold
        raise file_error("file.not_text", path) from None
    if size > MOST_BYTES:
        raise file_error("file.too_large", path, megabytes=MOST_BYTES // 1_000_000)
    if "\0" in text:
        raise file_error("file.not_text", path)
    return Source(str(path), text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))


def _read_source(path: Path) -> Source:
    if path.suffix.lower() in (*SUFFIXES, ".csv"):
        raise error(f"{path} is not an Excel workbook", help="open it in Excel, and save it as .xlsx")
    return read_source(path, MOST_BYTES)


def _read_tree(source: Source | None, problems: Problems) -> Node:
    assert source
    root, faults = _parsed(source.name, source.text.replace("\u00a0", " "))  # as text from a web page has
    problems.extend(faults)
    return root


@lru_cache(maxsize=1)
def _parsed(name: str, text: str) -> tuple[Node, Problems]:
    """A diff reads each design twice running, and YAML is the slowest part of reading one."""
    faults = Problems()
    with faults.caught():
        return read_yaml(Span(Source(name, text), 0, len(text)), faults), faults
    raise InputError(*faults.in_order())


def design_from(
    entries: dict[str, Entry],
    header: Header,
    book: Book,
    problems: Problems,
    other_edition: bool = False,
    attach: Attach | None = None,
) -> Design:
    shared = shared_keys(book)
    known = [
        *HEADER_KEYS,
        DEFAULTS,
        COMBINATIONS,
        OUT_OF_SCOPE,
        ACCEPTED,
        *([ANALYSIS] if attach else []),
        *sorted(shared),
        *(kind.key or BUILDING for kind in book.kinds.elements),
    ]
    for key, entry in entries.items():
        if key not in known:
            help = did_you_mean(key, known, "the keys are")
            problems.add(f"{quoted(entry.key.text)} is not a key of a design", entry.key.span, help)

    elements = {kind: _elements(kind, entries, problems) for kind in book.kinds.elements}
    _check_names_differ((entry.key for listed in elements.values() for entry in listed), problems)
    decimals, notes = decimals_of(entries, header)
    rows = {kind: {entry.key.text: row for row, entry in enumerate(listed)} for kind, listed in elements.items()}
    has_model = ANALYSIS in entries and any(each.text for each in scalars(entries[ANALYSIS].value))
    model = attach(entries, elements, book, decimals) if attach and has_model else None
    reading = Reading(ValueReader(Catalogue(), decimals, model.rows if model else rows), problems)
    filler = Filler(book, reading)
    for kind, listed in elements.items():
        for entry in listed:
            filler.add_element(kind, entry)

    design = Design(header.project, book, filler.tables(), notes=notes)
    if model:
        mark_suffixes(design)  # a type's values lose their places as they are spread
        model.spread(design)
        filler.claims = list(_claims_on_members(filler.claims, elements, model.rows, problems))
    else:
        notes += _types_without_model(elements, book, problems)
    for entry in (*_named(entries.get(DEFAULTS), problems), *(entries[key] for key in entries if key in shared)):
        if not is_blank(entry.value):
            filled = apply_default(entry, book, design.tables, reading)
            design.defaults.setdefault(entry.key.text, []).extend(filled)
    mark_suffixes(design)
    if model:
        model.supply(design)
    if COMBINATIONS in entries:
        design.combinations = read_combinations(entries[COMBINATIONS].value, book, problems)
    if OUT_OF_SCOPE in entries:
        design.out_of_scope = read_out_of_scope(entries[OUT_OF_SCOPE].value, design.tables, problems)
    if ACCEPTED in entries:
        design.accepted = read_accepted(entries[ACCEPTED].value, problems)
    claims = ClaimReader(book, reading.values, problems, other_edition)
    design.claims = [claim for written in filler.claims for claim in claims.read(*written)]
    for grade, (symbol, value) in reading.values.grades.items():
        shown = f"{value / symbol.unit.size:.4g} {symbol.unit.name}"
        notes.append(note("design.grade", grade=grade, input=symbol.name, value=shown))
    return design


def _claims_on_members(
    claims: list[tuple[Kind, int, Entry]], elements: Elements, rows: dict[Kind, dict[str, int]], problems: Problems
) -> Iterator[tuple[Kind, int, Entry]]:
    for kind, row, written in claims:
        if (name := elements[kind][row].key.text) in rows[kind]:
            yield kind, rows[kind][name], written
        else:
            help = "move them to an element with the name of one member, such as `Story2/B1`"
            problems.add(f"{quoted(name)} is a type, and claims are about one member", written.key.span, help)


def _types_without_model(elements: Elements, book: Book, problems: Problems) -> list[Diagnostic]:
    """A schedule may well say on which storeys a type is used, but a section means that the exports were forgotten."""
    ignored: dict[str, None] = {}
    for kind, listed in elements.items():
        for element in listed:
            chosen = selectors(element, form_of(book, kind))
            if SECTION in chosen:
                help = "add `analysis: {files: [forces.xlsx]}`, or remove `section`"
                problems.add(
                    "this names a section, but the design has no analysis model", chosen[SECTION][0].span, help
                )
            ignored |= dict.fromkeys(chosen)
    return [note("design.no_model", key=key) for key in ignored]


def _elements(kind: Kind, entries: dict[str, Entry], problems: Problems) -> list[Entry]:
    if not kind.parent:
        written = entries.get(BUILDING)
        return [Entry(Scalar(written.key.span, BUILDING), written.value)] if written else []
    listed = _named(entries.get(kind.key or ""), problems)
    if kind.is_ordered and len(listed) > MOST_IN_ORDER:
        raise error(f"there are more than {MOST_IN_ORDER} {kind.key}", listed[MOST_IN_ORDER].key.span, "remove some")
    for key, _ in listed:
        if not key.text or key.text == BUILDING:
            problems.add(f"a {kind.short} needs a name of its own", key.span, "name it, as in `B1:`")
    return listed


def _named(entry: Entry | None, problems: Problems) -> list[Entry]:
    if entry and not isinstance(entry.value, Mapping) and not is_blank(entry.value):
        help = "indent each under it as `name: ...`, with no `-` in front"
        problems.add(f"{quoted(entry.key.text)} must be names with values", entry.key.span, help)
    return entry.value.entries if entry and isinstance(entry.value, Mapping) else []


def _check_names_differ(names: Iterable[Scalar], problems: Problems) -> None:
    seen: dict[str, Scalar] = {}
    for name in names:
        if (first := seen.setdefault(name.text, name)) is not name:
            problems.add(
                f"two elements are named {quoted(name.text)}", name.span, "rename one", ("first here", first.span)
            )


def decimals_of(entries: dict[str, Entry], header: Header) -> tuple[Decimals, list[Diagnostic]]:
    if header.decimal_mark:
        return Decimals(header.decimal_mark), []
    values = (entry.value for key, entry in entries.items() if key not in _WITHOUT_FIGURES)
    texts = [text for value in values for text in _figures(value)]
    doubtful = [text for text in texts if is_ambiguous(text)]
    is_yaml = all(entry.key.span.source.has_lines for entry in entries.values())
    if not doubtful or not is_yaml or any(map(mark_shown_by, texts)) or any("," in text for text in doubtful):
        return Decimals.shown_by(texts), []
    # YAML's own decimal mark is the point. With nothing else to go by it is taken as such, and the report says so.
    return Decimals("."), [note("design.decimal_point", number=doubtful[0])]


def _figures(node: Node) -> Iterator[str]:
    """The values that may be numbers. A case named `1,2D + 1,6L` says nothing about the others."""
    if isinstance(node, Scalar):
        yield "" if isinstance(node, Exact) else node.text
    elif isinstance(node, Mapping):
        yield from (
            text
            for key, value in node.entries
            if key.text not in (CASE, STATION, *SELECTORS)
            for text in _figures(value)
        )
    else:
        yield from (text for item in node.items for text in _figures(item))
