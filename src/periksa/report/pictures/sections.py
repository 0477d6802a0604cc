"""Draws sections to scale, with each bar where the strength was computed with it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from periksa.mechanics.layers import BarLayout, Bars, SpacedBars
from periksa.mechanics.outline import Circle, Rectangle
from periksa.mechanics.section import PlacedBar, Section
from periksa.report.pictures.canvas import ACCENT, CONCRETE, INK, MUTED, Picture, Plan, Point
from periksa.report.pictures.subject import PictureSubject

_ROOM = (190, 190)


def layered(subject: PictureSubject) -> Iterator[Picture]:
    """Yields a beam's section for each zone, or one for the zones that are alike."""
    alike: dict[tuple[str, int, str], list[str]] = defaultdict(list)
    for zone in subject.parts():
        alike[_layered(zone)].append(zone.place)
    for (svg, width, bars), places in alike.items():
        yield Picture(svg, width, f"{', '.join(places).capitalize()}: {bars}")


def _layered(zone: PictureSubject) -> Picture:
    say, b, h, edge = zone.say, zone["b"], zone["h"], zone["edge"]
    overhang = max((zone.get("flange_width") or b) - b, 0)
    flange = zone.get("flange_depth") if overhang else None
    both_sides = zone.get("flange") == zone.names["two_sided"]
    stub = min(overhang / (1 + both_sides), b / 3) if flange else 0  # a whole flange would dwarf the web
    plan = Plan((-stub, 0), (b + stub, h), _ROOM)
    _concrete(plan, [Rectangle(b, h, b / 2, h / 2), *_flange(b, h, stub, flange, both_sides)])
    top, bottom = _placed(zone.get("top"), edge, h - edge, -1), _placed(zone.get("bottom"), edge, edge, 1)
    stirrups: SpacedBars | None = zone.get("stirrups")
    if stirrups:
        inset = edge - stirrups.bar.diameter / 2
        _hoop(plan, (inset, inset), (b - inset, h - inset), stirrups)
        outer = max(([bar for bar in face if bar.y == face[0].y] for face in (top, bottom)), key=len)
        for x in _legs(outer, zone.get("legs"), stirrups, along_x=True):
            _leg(plan, (x, inset), (x, h - inset), stirrups)
    side: Bars | None = zone.get("side")
    _bars(plan, [*top, *bottom, *_sides(side or Bars(), b, h, edge)])
    plan.width_of(0, b, 0, say)
    plan.height_of(0, h, -stub * both_sides, say)
    named = [(key, zone.get(key)) for key in ("top", "bottom", "side", "stirrups")]
    caption = [say(f"picture.{key}", bars=bars) for key, bars in named if bars]
    if stub:
        caption.append(say("picture.flange", width=say.number(b + overhang)))
    return plan.picture(" · ".join(caption))


def caged(subject: PictureSubject) -> Iterator[Picture]:
    """Yields a column's section, with its bars and ties."""
    section: Section = subject["section"]
    say, outline, ties = subject.say, section.outline, subject.get("ties")
    b, h = (outline.diameter,) * 2 if isinstance(outline, Circle) else (outline.parts[0].b, outline.parts[0].h)
    plan = Plan((-b / 2, -h / 2), (b / 2, h / 2), _ROOM)
    inset = subject["cover"] + (ties.bar.diameter / 2 if ties else 0)
    x, y = b / 2 - inset, h / 2 - inset
    if isinstance(outline, Circle):
        plan.disc(plan.at(0, 0), b / 2 * plan.scale, fill=CONCRETE, stroke=MUTED)
        if ties:
            plan.disc(plan.at(0, 0), x * plan.scale, fill="none", stroke=ACCENT, stroke_width=_gauge(plan, ties))
    else:
        _concrete(plan, outline.parts)
        plan.height_of(-h / 2, h / 2, -b / 2, say)
        if ties:
            _hoop(plan, (-x, -y), (x, y), ties)
            for across in _legs(section.bars, subject.get("legs_y"), ties, along_x=True):
                _leg(plan, (across, -y), (across, y), ties)
            for up in _legs(section.bars, subject.get("legs_x"), ties, along_x=False):
                _leg(plan, (-x, up), (x, up), ties)
    _bars(plan, section.bars)
    plan.width_of(-b / 2, b / 2, -h / 2, say)
    yield plan.picture(" · ".join([str(subject["bars"]), *([say("picture.ties", bars=ties)] if ties else [])]))


def long(subject: PictureSubject) -> Iterator[Picture]:
    """Yields a wall's section, laid on its side so that its first end is on the left."""
    section: Section = subject["section"]
    assert not isinstance(section.outline, Circle)
    parts = [Rectangle(part.h, part.b, part.y, part.x) for part in section.outline.parts]
    bars = [PlacedBar(bar.y, bar.x, bar.diameter) for bar in section.bars]
    corners = np.vstack([part.corners for part in parts])
    (left, bottom), (right, top) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
    plan, say = Plan((left, bottom), (right, top), (600, 240), least_width=360), subject.say
    _concrete(plan, parts)
    captions = [say("picture.web", vertical=subject["vertical"], horizontal=subject.get("horizontal") or "?")]
    for end, face, inwards in zip(subject.parts(), (left, right), (1, -1), strict=True):
        if (length := end.get("length")) and (own := end.get("bars")):
            hoops, cover, half = end.get("hoops"), end["cover"], end["width"] / 2
            captions.append(", ".join(map(str, filter(None, (f"{end.place} {own}", hoops)))))
            if hoops:
                inset = cover + hoops.bar.diameter / 2
                _hoop(
                    plan,
                    (face + inwards * inset, inset - half),
                    (face + inwards * (length - inset), half - inset),
                    hoops,
                )
    _bars(plan, bars)
    plan.width_of(left, right, bottom, say)
    plan.height_of(bottom, top, left, say)
    yield plan.picture(" · ".join(captions))


def _flange(b: float, h: float, stub: float, depth: float | None, both_sides: bool) -> list[Rectangle]:
    left = -stub * both_sides
    return [Rectangle(b + stub - left, depth, (b + stub + left) / 2, h - depth / 2)] if depth and stub else []


def _placed(layout: BarLayout | None, edge: float, level: float, inwards: int) -> list[PlacedBar]:
    """Returns the bars of one face. Each layer is spread over the width, with its largest bars outermost."""
    if not layout:
        return []
    bars, offsets = [], iter(layout.offsets())
    for layer in layout.layers:
        by_size = sorted((next(offsets) for _ in layer), key=lambda each: -each[0].diameter)
        half = by_size[0][0].diameter / 2
        xs = np.linspace(half, layout.width - half, len(layer)).tolist() if len(layer) > 1 else [layout.width / 2]
        left_half, right_half = by_size[::2], by_size[1::2]
        for x, (bar, offset) in zip(xs, [*left_half, *reversed(right_half)], strict=True):
            bars.append(PlacedBar(edge + x, level + inwards * offset, bar.diameter))
    return bars


def _sides(side: Bars, b: float, h: float, edge: float) -> list[PlacedBar]:
    levels = np.linspace(edge, h - edge, (len(side.each) + 1) // 2 + 2)[1:-1].tolist()
    inset = [edge + bar.diameter / 2 for bar in side.each]
    return [
        PlacedBar(b - inset[i] if i % 2 else inset[i], levels[i // 2], bar.diameter) for i, bar in enumerate(side.each)
    ]


def _legs(bars: Sequence[PlacedBar], legs: float | None, ties: SpacedBars, along_x: bool) -> list[float]:
    """Returns where the inner legs cross: beside the bars, spread as evenly as those allow."""
    places = sorted({round(bar.x if along_x else bar.y, 3) for bar in bars})
    if not legs or len(places) < 2:
        return []
    if legs > len(places):
        return list(np.linspace(places[0], places[-1], int(legs))[1:-1])
    beside, middle = (bars[0].diameter + ties.bar.diameter) / 2, (places[0] + places[-1]) / 2
    held = (places[round(index)] for index in np.linspace(0, len(places) - 1, int(legs))[1:-1].tolist())
    return [place + (beside if place > middle else -beside) for place in held]


def _concrete(plan: Plan, parts: Sequence[Rectangle]) -> None:
    # All the edges and then all the faces, so that no line is left where two parts meet.
    for style in ({"stroke": MUTED, "stroke_width": 2}, {"stroke": CONCRETE, "stroke_width": 0.4}):
        for part in parts:
            low, high = part.corners[::2].tolist()
            plan.box(plan.at(*low), plan.at(*high), fill=CONCRETE, **style)


def _gauge(plan: Plan, ties: SpacedBars) -> float:
    return max(ties.bar.diameter * plan.scale, 0.8)


def _hoop(plan: Plan, low: Point, high: Point, ties: SpacedBars) -> None:
    gauge = _gauge(plan, ties)
    plan.box(plan.at(*low), plan.at(*high), rx=1.5 * gauge, fill="none", stroke=ACCENT, stroke_width=gauge)


def _leg(plan: Plan, start: Point, end: Point, ties: SpacedBars) -> None:
    plan.line([plan.at(*start), plan.at(*end)], ACCENT, stroke_width=_gauge(plan, ties))


def _bars(plan: Plan, bars: Sequence[PlacedBar]) -> None:
    for bar in bars:
        plan.disc(plan.at(bar.x, bar.y), max(bar.diameter / 2 * plan.scale, 1.0), fill=INK)
