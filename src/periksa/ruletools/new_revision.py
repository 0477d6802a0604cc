"""Drafts a revision of an edition, with a line for each rule that its keeper must decide about."""

import re
from itertools import accumulate, groupby
from pathlib import Path

from periksa.language import statements as st
from periksa.language.expressions import Expr
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import Kind
from periksa.rulebook.library import Folder
from periksa.rulebook.locations import EDITION_FILE
from periksa.rulebook.symbols import Rule, Symbol

_GUIDE = """\
# A draft: it audits nothing until every `review` in this folder is gone. With the standard open, make each one
#
#   same NAME as clause 9.6.1.2  evidence text    if only its clause number may differ,
#   drop NAME                                     if this edition has no such rule,
#
# or replace the line with the rule as it now reads. Below, delete the word `review` or the whole entry.
"""


def draft_revision(name: str, ancestry: list[Folder], book: Book) -> dict[Path, str]:
    """The text of each file. They mirror those of the base, so that the two can be read side by side."""
    base = ancestry[-1]
    header = [f'{_GUIDE}\nedition "{name}" of "{base.edition.standard}" based on "{base.name}"', *_titles(base.edition)]
    gaps = [line for _, gap in book.uncovered for line in _gap_lines(gap)]
    files = {Path(EDITION_FILE): "\n".join([*header, *([""] if gaps else []), *gaps]) + "\n"}
    for path, rules in _by_file(ancestry, book).items():
        blocks = [files[path]] if path in files else []
        for scope, group in groupby(rules, key=lambda rule: rule[1]):
            lines = (f"review {each.name.text} as clause {_cited(each)}  # {each.title('en')}\n" for each, _ in group)
            blocks += [f"for {scope}\n", "".join(lines)]
        files[path] = "\n".join(blocks)
    return files


def _gap_lines(gap: st.Uncovered) -> list[str]:
    lines = [f"review uncovered clause {_cited(gap)}", *_titles(gap)]
    if not (gap.condition and gap.condition.when):
        return lines
    scope = gap.condition.scope
    kinds = ", ".join(name.text for name in scope.kinds) + (f" in {scope.within.text}" if scope.within else "")
    where = f" where {_written(scope.where)}" if scope.where else ""
    return ["", f"for {kinds}{where}", "", *lines, f"  when {_written(gap.condition.when)}"]


def _written(formula: Expr) -> str:
    """Returns a formula's text, with the parentheses at either end, which its span leaves out."""
    text = formula.span.text
    depths = [0, *accumulate((char == "(") - (char == ")") for char in text)]
    return "(" * -min(depths) + text + ")" * (depths[-1] - min(depths))


def _by_file(ancestry: list[Folder], book: Book) -> dict[Path, list[tuple[st.Declaration, str]]]:
    subjects: list[Symbol | Rule] = [*book.quantities, *book.rules]
    kinds: dict[tuple[str, int, str | None], tuple[st.Declaration, list[Kind]]] = {}
    for subject in subjects:
        if (declared := subject.declared) and not declared.carries_over:
            span = declared.name.span
            kinds.setdefault((span.source.name, span.start, declared.clause), (declared, []))[1].append(subject.kind)
    files: dict[Path, list[tuple[st.Declaration, str]]] = {}
    for (source, *_), (declared, owners) in sorted(kinds.items(), key=lambda item: item[0][:2]):
        for folder in ancestry:
            if Path(source).is_relative_to(folder.path):
                files.setdefault(Path(source).relative_to(folder.path), []).append(
                    (declared, _scope(declared, owners, book))
                )
    return files


def _scope(declared: st.Declaration, owners: list[Kind], book: Book) -> str:
    """As the base wrote it, unless an edition in between has set some of those kinds apart."""
    written = declared.scope.kinds
    whole = {kind for name in written for kind, _ in book.kinds.select(name)} == set(owners)
    return ", ".join([name.text for name in written] if whole else map(str, owners))


def _titles(statement: st.Statement) -> list[str]:
    return [f'  {language} "{title}"' for language, title in statement.titles.items()]


def _cited(statement: st.Statement) -> str:
    clause = statement.clause or ""
    return clause if re.fullmatch(r"\w[\w.()\-]*", clause) else f'"{clause}"'
