"""What loads and runs, but would not pass a review."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from periksa.common.diagnostics import Problems
from periksa.common.messages import LANGUAGES
from periksa.common.shipped import shipped
from periksa.language import statements as st
from periksa.language.expressions import Binary, Cases, Compare, Is, Number
from periksa.language.statements import Role
from periksa.rulebook.book import Book
from periksa.rulebook.library import Folder, Library
from periksa.rulebook.locations import EDITION_FILE, VOCABULARY, rule_files
from periksa.rulebook.records import RECORDS
from periksa.rulebook.symbols import BoundName as Reading
from periksa.rulebook.symbols import Rule, Symbol
from periksa.rulebook.types import GROUP, Record, Words
from periksa.ruletools.ledger import lint_ledger

_MOST_KEYS = 20  # a count with a wider range is not one that a table lists in full


def lint_books(books: Sequence[Book], problems: Problems, whole_library: bool) -> None:
    """An input of the shared vocabulary is unused only if no edition reads it, which takes the `whole_library`."""
    for book in books:
        for _, name in book.history.unreviewed:
            help = "change `review` to `same` or `drop`, or restate the rule; before `uncovered`, delete it"
            problems.add(f"`{name.text}` is still to be reviewed", name.span, help)
        for revision, base, name, scope, _ in book.history.unseen:
            help = f"under `for {scope}`: `same {name.text} as clause ...`, `drop {name.text}`, or restate it"
            problems.add(f"{revision} does not account for `{name.text}`, which {base} has gained", name.span, help)
        subjects: list[Symbol | Rule] = [*book.names, *book.rules]
        for subject in subjects:
            for declared in (subject.declared,) if isinstance(subject, Rule) else (subject.input, subject.quantity):
                for cause, fix in _omissions(declared, subject) if declared else ():
                    assert declared
                    problems.add(f"`{declared.name.text}` {cause}", declared.name.span, fix)
        for rule in (*(choice.rule for choice in book.choices), *book.goals.values()):
            for cause, fix in _untranslated(rule.declared):
                problems.add(f"`{rule.id}` {cause}", rule.declared.name.span, fix)
        for chapter in book.ledger:
            for cause, fix in _untranslated(chapter):
                problems.add(f"chapter {chapter.name.text} {cause}", chapter.name.span, fix)
        for _, gap in book.uncovered:
            for cause, fix in _untranslated(gap):
                problems.add(f"uncovered clause {gap.clause} {cause}", gap.name.span, fix)
        _table_gaps(book, problems)
        lint_ledger(book, problems)
    _unused_inputs(books, problems, whole_library)


def _untranslated(statement: st.Statement) -> Iterator[tuple[str, str]]:
    for language in LANGUAGES:
        if not statement.titles.get(language, "").strip():
            yield f"has no `{language}` title", f'add `{language} "..."`'


def _table_gaps(book: Book, problems: Problems) -> None:
    """A key that was forgotten. Where the standard gives no value, the table says so with `-`."""
    for symbol in book.quantities:
        formula = book.definitions[symbol].formula
        if not (symbol.quantity and symbol.quantity.is_table and isinstance(formula, Cases)):
            continue
        keys: dict[Symbol, set[str]] = defaultdict(set)
        interpolated = set()
        for test in (node for condition in formula.conditions for node in condition.walk()):
            match test:
                case Is(subject=Reading() as axis):
                    keys[axis.symbol].update(word.text for word in test.words)
                case Compare(operator="==", left=Reading() as axis, right=Number() as key):
                    keys[axis.symbol].add(f"{key.value:g}")
                case Compare(left=Reading() as axis):
                    interpolated.add(axis.symbol)
        for by in keys.keys() - interpolated:
            if lacking := [key for key in _possible_keys(by) if key not in keys[by]]:
                message = f"the table `{symbol.name}` has nothing for `{by.name}` {', '.join(lacking)}"
                problems.add(message, symbol.span, "add each, with `-` where the standard gives no value")


def _possible_keys(symbol: Symbol) -> Sequence[str]:
    if isinstance(symbol.type, Words):
        return symbol.type.words
    if symbol.input and symbol.input.type.text == "count" and symbol.input.bounds:
        low, high = (int(bound.value) for bound in symbol.input.bounds)
        return [str(count) for count in range(low, high + 1)] if high - low < _MOST_KEYS else ()
    return ()


def _omissions(declared: st.Declaration, subject: Symbol | Rule) -> Iterator[tuple[str, str]]:
    yield from _untranslated(declared)
    if declared.clause and not declared.evidence:
        yield "does not say how well it is sourced", f"add `evidence` and one of {', '.join(st.EVIDENCE)}"
    if isinstance(declared, st.Rule):
        if declared.role is not Role.VALIDATE and not declared.clause:
            yield "cites no clause", "add `clause ...`, or `clause practice`"
        outcomes = {example.outcome for example in declared.examples}
        wanted = ("pass", "missing" if declared.needs else "fail") if declared.requirements else ()
        if lacking := [outcome for outcome in wanted if outcome not in outcomes]:
            yield f"has no example of a {' or a '.join(lacking)}", "add one on each side of its limit"
        for language in LANGUAGES if declared.role is Role.DOUBT else ():
            if not declared.fixes.get(language, "").strip():
                yield f"has no `{language}` fix", f'add `fix {language} "..."`'
    elif isinstance(declared, st.Quantity) and not declared.examples and not _is_opaque(subject):
        yield "has no example", "add one for each branch, worked out by hand"


def _is_opaque(subject: Symbol | Rule) -> bool:
    """A section has no value to write in an example; the strengths that come from it test it."""
    return (
        isinstance(subject, Symbol) and isinstance(subject.type, Record) and not RECORDS[subject.type.name].is_printed
    )


def _unused_inputs(books: Sequence[Book], problems: Problems, whole_library: bool) -> None:
    declared, used = {}, set()
    for book in books:
        judged = book.behind(
            symbol for rule in book.rules if rule.role is not Role.VALIDATE for symbol in book.reads[rule]
        )
        for symbol in book.names:
            if symbol.input and symbol.type != GROUP and not symbol.is_load_case:
                span = symbol.input.name.span
                if whole_library or Path(span.source.name).parent != shipped("rules") / VOCABULARY:
                    declared[span.source.name, span.start] = symbol.input.name
                if symbol in judged:
                    used.add((span.source.name, span.start))
    for place, name in declared.items():
        if place not in used:
            problems.add(f"no rule reads `{name.text}`", name.span, "use it in a rule, or remove it")


def lint_files(library: Library, folder: Folder, problems: Problems) -> None:
    samples: dict[str, st.Sample] = {}
    folders = (*library.ancestry(folder), *library.overlays(folder))
    _narrowed_quantities(folders, problems)
    headers = [each.edition for each in folders]
    for statement in (*library.vocabulary, *(statement for each in folders for statement in each.statements)):
        name = statement.name
        if isinstance(statement, st.Sample) and (first := samples.setdefault(name.text, statement)) is not statement:
            problems.add(
                f"two samples are named `{name.text}`", name.span, "rename one", ("also here", first.name.span)
            )
        elif isinstance(statement, st.Edition) and statement not in headers:
            help = "remove it, or move its files to a folder of their own, beside this one"
            problems.add(f"this line has no effect outside {EDITION_FILE} at the top of its folder", name.span, help)
        elif isinstance(statement, st.Declaration):
            _raised_units(statement, problems)


def lint_strays(library: Library, roots: Sequence[Path], problems: Problems) -> None:
    """Rule files that are never loaded: outside every edition's folder, or saved by Notepad as `.pasal.txt`."""
    loaded = {path.resolve() for folder in library.folders.values() for path in rule_files(folder.path)}
    for path in sorted(path for root in roots for path in root.rglob("*")):
        if path.name.casefold().removesuffix(".txt").endswith(".pasal") and path.resolve() not in loaded:
            help = f"end its name with `.pasal`, and keep it in the folder that holds its {EDITION_FILE}"
            problems.add(f"{path} is not loaded", help=help)


def _raised_units(declared: st.Declaration, problems: Problems) -> None:
    """`100 mm^2` is (100 mm)², which has the dimension that was meant and a hundred times the value."""
    for node in (node for expression in declared.expressions() for node in expression.walk()):
        match node:
            case Binary(operator="^", left=Number() as base) if base.unit.name and float(base.digits) != 1:
                if ")" not in node.span.text:
                    help = "write a unit like `mm2`; to raise the number too, put it in parentheses with its unit"
                    problems.add("this raises the number as well as its unit", node.span, help)


def _narrowed_quantities(folders: Sequence[Folder], problems: Problems) -> None:
    """The condition of a `for` line limits rules alone, so a quantity restated under one would change everywhere."""
    conditions: dict[str, set[str]] = defaultdict(set)
    for folder in folders:
        own = [(each.name, _condition(each.scope)) for each in folder.statements if isinstance(each, st.Quantity)]
        for name, condition in own if folder.external else ():
            if condition and name.text in conditions and condition not in conditions[name.text]:
                help = "put it under a plain `for` line, and give it a branch for each case: `= ... if ...`"
                problems.add(f"`{name.text}` is restated everywhere, not only where `{condition}`", name.span, help)
        for name, condition in own:
            conditions[name.text].add(condition)


def _condition(scope: st.Scope) -> str:
    return " ".join(" ".join(part.span.text for part in (scope.within, scope.where) if part).split())
