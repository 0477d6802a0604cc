"""Draws what a rule reads, and what that reads in turn, as far back as fits on a page."""

from periksa.report.citations import full_citation
from periksa.report.i18n import Language
from periksa.report.maths.plain import plain
from periksa.report.maths.typesetter import letter
from periksa.report.pictures.canvas import ACCENT, CONCRETE, INK, MUTED, Canvas, Picture, Point
from periksa.rulebook.book import Book
from periksa.rulebook.symbols import Rule, Symbol

DrawnNode = Symbol | Rule
_MOST_NODES, _MOST_COLUMNS = 26, 6
_LONGEST_CLAUSE = 22
_WIDTH, _HEIGHT, _ACROSS, _DOWN = 104, 28, 136, 36


def graph(rule: Rule, book: Book, say: Language) -> Picture:
    """Returns the picture of what a rule reads, with the rule on the right."""
    reads, columns = _shown(rule, book)
    tallest = max(map(len, columns))
    canvas = Canvas((len(columns) - 1) * _ACROSS + _WIDTH + 18, tallest * _DOWN)
    places: dict[DrawnNode, Point] = {}
    for depth, nodes in enumerate(columns):
        # Each stands near the middle of those that read it, which keeps the lines from crossing much.
        heights = {node: [y for reader, (_, y) in places.items() if node in reads.get(reader, ())] for node in nodes}
        for index, node in enumerate(sorted(nodes, key=lambda each: sum(heights[each]) / max(len(heights[each]), 1))):
            places[node] = 16 + (len(columns) - 1 - depth) * _ACROSS, round((index + 0.5) * canvas.height / len(nodes))
    links = ((places[read], places[reader]) for reader, each in reads.items() for read in each)
    curves = (f"M{a + _WIDTH} {b}C{a + _WIDTH + 20} {b} {x - 20} {y} {x} {y}" for (a, b), (x, y) in links)
    canvas.add("path", d="".join(curves), fill="none", stroke="#aab4bf")
    for node, (x, y) in places.items():
        is_rule, clause = isinstance(node, Rule), node.declared.clause if node.declared else None
        fill = ACCENT if is_rule else CONCRETE if _reads(node, book) or clause else "white"
        canvas.box((x, y - _HEIGHT // 2), (x + _WIDTH, y + _HEIGHT // 2), rx=4, fill=fill, stroke="#aab4bf")
        name = clause or node.id if isinstance(node, Rule) else plain(letter(node, say))
        cited = _cited(node, rule, say) if clause and not is_rule else ""
        shown = name if len(name) <= 17 else f"{name[:16]}…"
        canvas.text((x + _WIDTH // 2, y + (0 if cited else 4)), shown, fill="white" if is_rule else INK)
        if cited:
            canvas.text((x + _WIDTH // 2, y + 11), cited, font_size=9)
        if node not in reads and _reads(node, book):
            canvas.text((x - 8, y + 3), "…", fill=MUTED)
    return canvas.picture(say("picture.graph"))


def _cited(node: DrawnNode, rule: Rule, say: Language) -> str:
    """Returns a node's clause. Cut short it could read as another, so a long one keeps only the first that it lists."""
    assert node.declared
    cited = full_citation(node.declared, node.origin, say, rule.origin.standard)
    return f"{cited.partition(',')[0]}, …" if len(cited) > _LONGEST_CLAUSE and "," in cited else cited


def _reads(node: DrawnNode, book: Book) -> list[Symbol]:
    """Returns what a node reads, with a record in place of its fields."""
    whole = (symbol.owner or symbol for symbol in book.reads.get(node, ()) if not symbol.link)
    return [symbol for symbol in dict.fromkeys(whole) if symbol is not node]


def _shown(rule: Rule, book: Book) -> tuple[dict[DrawnNode, list[Symbol]], list[list[DrawnNode]]]:
    """Opens up one quantity after another, nearest first, for as long as the picture stays small."""
    reads: dict[DrawnNode, list[Symbol]] = {rule: _reads(rule, book)}
    columns, queue = _columns(rule, reads), list(reads[rule])
    for symbol in queue:
        if symbol not in reads and (own := _reads(symbol, book)):
            wider = _columns(rule, reads | {symbol: own})
            if len(wider) <= _MOST_COLUMNS and sum(map(len, wider)) <= _MOST_NODES:
                reads[symbol], columns = own, wider
                queue += own
    return reads, columns


def _columns(rule: Rule, reads: dict[DrawnNode, list[Symbol]]) -> list[list[DrawnNode]]:
    """Returns the nodes by column. Each stands one column beyond the farthest of its readers."""
    depths: dict[DrawnNode, int] = {}
    level: list[DrawnNode] = [rule]
    for depth in range(_MOST_COLUMNS + 1):
        depths |= dict.fromkeys(level, depth)
        level = list(dict.fromkeys(read for node in level for read in reads.get(node, ())))
    return [[node for node, at in depths.items() if at == depth] for depth in sorted(set(depths.values()))]
