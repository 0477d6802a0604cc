"""Holds the names in `rules/exports/` to the vocabulary and to the model's tables."""

from periksa.analysis.model import Model
from periksa.common.diagnostics import Problems, did_you_mean
from periksa.common.places import Place
from periksa.design.export_rules.files import FILES
from periksa.design.export_rules.reading import NamedColumn, NamedInput
from periksa.rulebook.book import Book
from periksa.rulebook.types import Words


def check_export_rules(book: Book, model: Model) -> None:
    """Refuses each input, word, column or load case that the files name and that does not exist."""
    problems = Problems()
    files = (file.read() for file in FILES)
    for file, named in ((Place(each.source.name), named) for each in files for named in each.named):
        if isinstance(named, NamedInput):
            _check_input(named, book, file, problems)
        elif isinstance(named, NamedColumn):
            columns = getattr(model, named.table).columns
            if named.name not in columns:
                help = did_you_mean(named.name, columns, "common.one_of")
                problems.add("export_rules.unknown_column", file, help=help, **named._asdict())
        elif named.name not in book.kinds.cases:
            help = did_you_mean(named.name, book.kinds.cases, "common.one_of")
            problems.add("export_rules.unknown_load", file, key=named.key, name=named.name, help=help)
    problems.raise_any()


def _check_input(named: NamedInput, book: Book, file: Place, problems: Problems) -> None:
    kinds = [book.kinds.by_name[kind] for kind in named.kinds]
    found = [book.names.shipped(kind, named.name) for kind in kinds]
    symbol = next((each for each in found if each and each.input), None)
    if not symbol:
        help = did_you_mean(named.name, (each.name for kind in kinds for each in book.inputs(kind)))
        problems.add("export_rules.unknown_input", file, key=named.key, name=named.name, kinds=named.kinds, help=help)
        return
    allowed = symbol.type.words if isinstance(symbol.type, Words) else ()
    for word in named.words:
        if word not in allowed:
            help = did_you_mean(word, allowed, "common.one_of")
            problems.add("export_rules.unknown_word", file, key=named.key, word=word, help=help)
