"""Small made-up models for the tests of `analysis:`."""

from typing import NamedTuple

import numpy as np

from periksa.engine.evaluator import Evaluator, evaluating

HEAD = """format: 1
standards: [SNI 2847:2019]
system: SRPMK
defaults: {fy: 420 MPa, fyt: 420 MPa, cover: 40 mm}
"""
BARS = "support: {top: 4D19, bottom: 3D19, stirrups: 2D10-100}, span: {top: 2D19, bottom: 3D19, stirrups: 2D10-150}"
POINTS = {1: (0, 0), 2: (6, 0), 3: (12, 0), 4: (0, 5), 5: (2, 0), 6: (4, 0), 7: (6, 5)}
# Two bays along X and one along Y. Columns are 600 mm deep, which is along X, and 400 mm wide.
LINES = "C1 1 1 K, C2 2 2 K, C3 3 3 K, C4 4 4 K, B1 1 2 G, B2 2 3 G, B3 1 4 S"


def e2k(lines=LINES):
    """Each line is its label, its two points, its section and perhaps more words. Both storeys have it."""
    text = """$ PROGRAM INFORMATION
  PROGRAM "ETABS" VERSION "22.0.0"
$ CONTROLS
  UNITS "KN" "M" "C"
$ STORIES
  STORY "L2" HEIGHT 3.5
  STORY "L1" HEIGHT 4
  STORY "Base" ELEV 0
$ MATERIAL PROPERTIES
  MATERIAL "C30" TYPE "Concrete" FC 30000
  MATERIAL "BJ37" TYPE "Steel"
$ FRAME SECTIONS
  FRAMESECTION "G" MATERIAL "C30" SHAPE "Concrete Rectangular" D 0.6 B 0.3
  FRAMESECTION "S" MATERIAL "C30" SHAPE "Concrete Rectangular" D 0.5 B 0.25
  FRAMESECTION "K" MATERIAL "C30" SHAPE "Concrete Rectangular" D 0.6 B 0.4
  FRAMESECTION "O" MATERIAL "C30" SHAPE "Concrete Circle" D 0.5
  FRAMESECTION "WF" MATERIAL "BJ37" SHAPE "Steel I/Wide Flange" D 0.4 B 0.2
$ LOAD PATTERNS
  LOADPATTERN "Dead" TYPE "Dead"
  LOADPATTERN "Live" TYPE "Live"
$ THE FRAME
"""
    text += "".join(f'  POINT "{name}" {x} {y}\n' for name, (x, y) in POINTS.items())
    for label, start, stop, section, *more in map(str.split, lines.split(",")):
        kind, drop = {"B": ("BEAM", 0), "C": ("COLUMN", 1), "D": ("BRACE", 1)}[label[0]]
        text += f'  LINE "{label}" {kind} "{start}" "{stop}" {drop}\n'
        text += "".join(f'  LINEASSIGN "{label}" "{at}" SECTION "{section}" {" ".join(more)}\n' for at in ("L1", "L2"))
    return text + "  END\n"


def rows(member, case, stations, kind="Combination", step="", **forces):
    """Forces have the program's signs. One that is left out is zero."""
    columns = [np.broadcast_to(forces.get(name, 0), len(stations)) for name in ("P", "V2", "V3", "T", "M2", "M3")]
    step, _, number = step.partition("#")
    return [[*member.split("/"), case, kind, step, number, *row] for row in zip(stations, *columns, strict=True)]


def table(title, header, units, lines):
    return "".join(
        f"{line}\n" for line in (f"TABLE:  {title}", header, units, *(",".join(map(str, at)) for at in lines))
    )


def forces(what, *groups):
    title, place = ("Pier Forces", "Location") if what == "Pier" else (f"Element Forces - {what}s", "Station")
    header = f"Story,{what},Output Case,Case Type,Step Type,Step Number,{place},P,V2,V3,T,M2,M3"
    units = f",,,,,,{'' if what == 'Pier' else 'm'},kN,kN,kN,kN-m,kN-m,kN-m"
    return table(title, header, units, [row for group in groups for row in group])


class Loaded(NamedTuple):
    """A design as the rules will see it, in the inputs' own units."""

    design: object

    def names(self, kind):
        return list(self.design.tables[self.design.book.kinds.by_name[kind]].names)

    def values(self, element, kind, name, *places):
        book, tables = self.design.book, self.design.tables
        of = book.kinds.by_name[kind]
        symbol, evaluator = book.names.find(name, of).symbol, Evaluator(book, tables)
        with evaluating():
            column = evaluator.columns.at(evaluator.column(symbol), of) / symbol.unit.size
        own = (row for row in range(len(column)) if tables.element_name(of, row) == element)
        return [round(float(column[row]), 4) for row in own if not places or tables.places(of, row) == places]

    def value(self, element, kind, name, *places):
        (value,) = self.values(element, kind, name, *places)
        return value

    def rows(self, element, kind, names, *places):
        return sorted(zip(*(self.values(element, kind, name, *places) for name in names.split()), strict=True))

    def note(self, code):
        return [note.values for note in self.design.notes if note.code == f"model.{code}"]


def drawn(*items):
    """Returns a model file from items such as `B1 G 0,0 6,0`, on the storey L1 unless the label is as in `L2/B1`.

    After its label an item has a section, its points in metres (with perhaps a drop), and perhaps more words. A column
    `C` with one point is upright, a wall `W` has two points, a floor `F` has its corners, and a support `R` has one.
    """
    points, text = {}, ""
    for item in items:
        name, section, *words = item.split()
        storey, _, label = name.rpartition("/")
        at = [f'"{points.setdefault(word, len(points) + 100)}"' for word in words if "," in word]
        assigned = f'"{label}" "{storey or "L1"}" SECTION "{section}" {" ".join(w for w in words if "," not in w)}'
        if label[0] == "R":
            text += f'  POINTASSIGN {at[0]} "{storey or "L1"}" RESTRAINT "UX UY UZ"\n'
        elif label[0] in "WF":
            outline = f"PANEL 4 {at[0]} {at[1]} {at[1]} {at[0]} 1 1 0 0"
            outline = outline if label[0] == "W" else f"FLOOR {len(at)} {' '.join(at)} {'0 ' * len(at)}"
            text += f'  AREA "{label}" {outline}\n  AREAASSIGN {assigned}\n'
        else:
            kind, drop = {"B": ("BEAM", 0), "C": ("COLUMN", 1), "D": ("BRACE", 1), "T": ("COLUMN", 2)}[label[0]]
            line = f'  LINE "{label}" {kind} {at[0]} {at[-1]} {drop}\n'
            text += f"{'' if line in text else line}  LINEASSIGN {assigned}\n"
    text += "".join(f'  POINT "{name}" {place.replace(",", " ")}\n' for place, name in points.items())
    sections = """  FRAMESECTION "R" MATERIAL "C30" SHAPE "Concrete Rectangular" D 0.35 B 0.2
  SHELLPROP "W20" PROPTYPE "Wall" MATERIAL "C30" WALLTHICKNESS 0.2
  SHELLPROP "P12" PROPTYPE "Slab" MATERIAL "C30" SLABTYPE "Slab" SLABTHICKNESS 0.12
"""
    return e2k().partition("$ THE FRAME")[0] + sections + text + "  END\n"
