"""Sets the flags that the letter after a grade stands for, as the A of `BjTS 420A` does."""

from periksa.design.design import Design


def mark_suffixes(design: Design) -> None:
    """Sets each flag wherever its graded input is written with that letter."""
    names = design.book.names
    for symbol in names:
        if not (symbol.input and symbol.input.suffixes):
            continue
        table = design.tables[symbol.kind]
        written = {row: span.text for (given, row), span in table.spans.items() if given is symbol}
        for letter, flag in symbol.input.suffixes.items():
            if marked := [row for row, text in written.items() if _has_suffix(text, letter)]:
                table.column(names.path(flag, symbol.kind).symbol)[marked] = 1


def _has_suffix(written: str, letter: str) -> bool:
    """Tells whether the text ends in a digit and this letter, as `420A` does and `420 MPa` does not."""
    grade = written.strip("\"' ").upper()
    return grade.endswith(letter) and grade[-2:-1].isdigit()
