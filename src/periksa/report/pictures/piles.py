"""Draws a pile cap in plan."""

from collections.abc import Iterator

from periksa.report.pictures.canvas import ACCENT, CONCRETE, MUTED, Picture, Plan, Point
from periksa.report.pictures.subject import PictureSubject


def plan(subject: PictureSubject) -> Iterator[Picture]:
    """Yields the cap with its piles and its column."""
    say, size = subject.say, subject["size"]
    x, y = subject["lx"] / 2, subject["ly"] / 2
    across, up = _lines(subject, "nx", "spacing_x"), _lines(subject, "ny", "spacing_y")
    centres = [(a, b) for a in across for b in up]
    column = 0.0, 0.0
    layout = subject.get("layout")
    cap = Plan((-x, -y), (x, y), (300, 230), least_width=260)
    if layout == subject.names["triangle"]:
        centres, column = [*((a, up[0]) for a in across), (0.0, up[1])], (0.0, up[0] / 3)
        tip, knee = x - across[1], 2 * up[0] + y
        corners = [(-x, -y), (x, -y), (x, knee), (tip, y), (-tip, y), (-x, knee), (-x, -y)]
        cap.line([cap.at(*corner) for corner in corners], fill=CONCRETE)
    else:
        centres += [column] if layout == subject.names["quincunx"] else []
        cap.box(cap.at(-x, -y), cap.at(x, y), fill=CONCRETE, stroke=MUTED)
    is_square = subject.get("shape") == subject.names["square"]
    for centre in centres:
        _shape(cap, centre, (size, size), is_square, fill="white", stroke=MUTED, stroke_dasharray="4 2")
    if (b := subject.get("column_b")) and (h := subject.get("column_h")):
        _shape(cap, column, (b, h), True, fill=ACCENT, fill_opacity=0.75)
    elif diameter := subject.get("column_diameter"):
        _shape(cap, column, (diameter, diameter), False, fill=ACCENT, fill_opacity=0.75)
    cap.width_of(-x, x, -y, say)
    cap.height_of(-y, y, -x, say)
    spacings = dict.fromkeys(say.number(each[1] - each[0]) for each in (across, up) if len(each) > 1)
    count = f"{len(across)} × {len(up)}" if len(centres) == len(across) * len(up) else len(centres)
    caption = say("picture.piles", count=count, size=say.number(size))
    if spacings:
        caption += " " + say("picture.spaced", spacing=" × ".join(spacings))
    yield cap.picture(caption)


def _lines(subject: PictureSubject, count_role: str, spacing_role: str) -> list[float]:
    count = int(subject[count_role])
    spacing = subject[spacing_role] if count > 1 else 0.0
    return [(index - (count - 1) / 2) * spacing for index in range(count)]


def _shape(cap: Plan, centre: Point, size: Point, is_square: bool, **style: object) -> None:
    (x, y), (b, h) = centre, size
    if is_square:
        cap.box(cap.at(x - b / 2, y - h / 2), cap.at(x + b / 2, y + h / 2), **style)
    else:
        cap.disc(cap.at(x, y), b / 2 * cap.scale, **style)
