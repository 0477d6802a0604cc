"""Random designs as plain data, with sizes and forces near enough to their limits for both verdicts to be common."""

import json
from typing import NamedTuple

from effort import EFFORT
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

import periksa


def randomly(examples):
    """Gives the test a seeded `random`. A seed cannot be made simpler, so nothing is shrunk."""
    quiet = [HealthCheck.function_scoped_fixture]
    chosen = settings(max_examples=examples * EFFORT, phases=[Phase.generate], suppress_health_check=quiet)
    return lambda test: chosen(given(random=st.randoms(use_true_random=True))(test))


class Amount(NamedTuple):
    value: float
    unit: str


def changed(node, change, path=()):
    """A copy in which `change(path, node)` has replaced each node, innermost first. None leaves it out."""
    if isinstance(node, dict):
        node = {key: new for key, each in node.items() if (new := changed(each, change, (*path, key))) is not None}
    elif isinstance(node, list):
        node = [new for at, each in enumerate(node) if (new := changed(each, change, (*path, at))) is not None]
    return change(path, node)


def paths(design):
    found = []
    changed(design, lambda path, node: found.append((path, node)) or node)
    return found


def saved(design, folder):
    text = changed(design, lambda _, node: f"{node.value!r} {node.unit}" if isinstance(node, Amount) else node)
    path = folder / "design.yaml"
    path.write_text(json.dumps(text, indent=1), encoding="utf-8")
    return path


def audited(design, folder, **options):
    return periksa.audit(periksa.load(saved(design, folder)), **options)


def keyed(audit):
    return {(each.element, each.where, each.rule): each for each in audit.findings}


class Maker:
    def __init__(self, random):
        self.random, self.pick = random, lambda *options: random.choice(options)

    def size(self, low, high, step=50, unit="mm"):
        return Amount(self.random.randrange(low, high + 1, step), unit)

    def force(self, most, unit="kN", least=None):
        return Amount(round(self.random.uniform(-most if least is None else least, most), 2), unit)

    def maybe(self, **keys):
        return keys if self.random.random() < 0.5 else {}

    def spaced(self, *counts, bars=(10, 13), spacings=(75, 100, 150, 200)):
        return f"{self.pick(*counts)}D{self.pick(*bars)}-{self.pick(*spacings)}"

    def rows(self, row, **keys):
        return [{"case": f"U{number}", **keys, **row()} for number in range(1, self.pick(2, 3, 4))]

    def head(self, *standards):
        concrete = f"SNI 2847:{self.pick(2019, 2019, 2013, 2002)}"
        steel = {name: Amount(self.pick(280, 400, 420), "MPa") for name in ("fy", "fyt")}
        defaults = {"fc": self.size(20, 45, 5, "MPa"), "cover": self.size(30, 50, 10), **steel}
        head = {"format": 1, "decimal": "point", "standards": list(standards) or [concrete]}
        return head if standards else head | {"defaults": defaults}

    def beam(self):
        def zone():
            top, bottom = (f"{self.pick(2, 3, 4, 6)}D{self.pick(16, 19, 22)}" for _ in range(2))
            return {"top": top, "bottom": bottom, "stirrups": self.spaced(2, 3, "")}

        def actions(scale=1.0):
            return {"M": self.force(300 * scale, "kNm"), "V": self.force(250 * scale)}

        def forces():
            return actions() | self.maybe(T=self.force(20, "kNm")) | self.maybe(P=self.force(300))

        zones, span = ("left", "span", "right"), self.size(3000, 8000, 500)
        beam = {"b": self.size(300, 450), "h": self.size(450, 750), "l": span, "ln": Amount(span.value - 600, "mm")}
        beam |= {"continuity": self.pick("simple", "both_ends"), "Vg": self.force(150, least=20), "slab_steel": "6D10"}
        beam |= self.maybe(flange=self.pick("T", "L"), hf=self.size(100, 150, 10), sw=self.size(2000, 4000))
        beam |= self.maybe(side="2D13") | {name: zone() for name in zones}
        if self.random.random() < 0.3:
            return beam | {"loads": [{"at": at, "case": c, **actions(0.4)} for at in zones for c in ("D", "L", "E")]}
        return beam | {"forces": [row for at in zones for row in self.rows(forces, at=at)]}

    def column(self):
        def forces():
            moments = {name: self.force(400, "kNm") for name in ("Mx", "My")}
            return {"P": self.force(4500, least=-600), **moments, "Vx": self.force(450), "Vy": self.force(450)}

        def direction():
            legs = self.maybe(legs=self.pick(2, 3, 4), end_legs=self.pick(3, 4))
            sways = {"k": self.pick(1.1, 1.4), "Q": self.pick(0.03, 0.1)}
            return legs | self.pick(sways, {"braced": True, "k": 0.9})

        faces, clear = [self.pick(3, 4, 5), self.pick(3, 4, 5)], self.size(2500, 5000, 100)
        column = {"lu": clear, "l": Amount(clear.value + 600, "mm"), "forces": self.rows(forces)}
        column |= {"bars": f"{2 * sum(faces) - 4}D{self.pick(19, 22, 25)}"} | self.maybe(second_order=True)
        if self.random.random() < 0.15:
            return column | {"diameter": self.size(550, 800), "ties": self.spaced(""), "spiral": self.pick(True, False)}
        column |= {"b": self.size(400, 750), "h": self.size(400, 750), "faces": faces, "x": direction()}
        return column | {"y": direction(), "ties": self.spaced(2, 3)} | self.maybe(end_ties=self.spaced(3, 4))

    def framed(self, **elements):
        building = {"SDS": self.pick(0.4, 0.8), "rho": self.pick(1.0, 1.3)}
        system = self.pick("SRPMK", "SRPMK", "SRPMM", "SRPMB", "gravity")
        return self.head() | {"system": system, "building": building} | elements

    def beams(self):
        return self.framed(beams={"B1": self.beam(), "B2": self.beam()})

    def columns(self):
        return self.framed(columns={"K1": self.column(), "K2": self.column()})

    def joints(self):
        joint = {"below": "K1", "above": self.pick("K2", "none"), "hoops": self.spaced(3, 4)}
        joint |= {axis: [self.pick("B1", "B2", "none"), self.pick("B1", "B2")] for axis in "xy"}
        design = self.beams() | {"columns": self.columns()["columns"], "joints": {"J1": joint}}
        return design | {"system": self.pick("SRPMK", "SRPMK", "SRPMM")}

    def wall(self):
        def forces():
            return {"P": self.force(12000, least=-500), "M": self.force(25000, "kNm"), "V": self.force(4000)}

        wall = {"system": self.pick("SDSK", "SDSK", "SDSB"), "lw": self.size(3000, 6000), "t": self.size(250, 400)}
        wall |= {"hw": self.size(6000, 40000, 2000), "hu": self.size(3000, 4000), "delta_u": self.size(50, 400)}
        wall |= {name: self.spaced(2, bars=(10, 13, 16), spacings=(150, 300)) for name in ("horizontal", "vertical")}
        ends = {"length": self.size(600, 1000), "bars": "12D22", "faces": [2, 6], "hoops": self.spaced(4, 6)}
        return wall | self.maybe(boundary=ends) | {"forces": self.rows(forces)}

    def walls(self):
        return self.head() | {"walls": {"W1": self.wall(), "W2": self.wall()}}

    def slab(self):
        def forces():
            return {"M": self.force(35, "kNm/m"), "V": self.force(110, "kN/m")}

        def reaction():
            return {"V": self.force(600, least=50), "Mx": self.force(60, "kNm"), "My": self.force(60, "kNm")}

        slab = {"h": self.size(120, 240, 10), "cover": Amount(20, "mm")}
        slab |= {axis: {"top": self.spaced(""), "bottom": self.spaced("")} for axis in "xy"}
        slab["forces"] = self.rows(forces, at="x") + self.rows(forces, at="y")
        spans = {"kind": "two_way", "lnx": self.size(3500, 6500), "lny": self.size(3500, 6500)}
        column = {"b": self.size(400, 700), "h": self.size(400, 700), "position": self.pick("interior", "edge_x")}
        return slab | self.pick(
            {"kind": "one_way", "l": self.size(2000, 5000), "continuity": self.pick("simple", "one_end")},
            spans | {"beams": "300 x 600"},
            spans | {"beams": "none", "column": column, "punching": self.rows(reaction)},
        )

    def slabs(self):
        return self.head() | {"slabs": {"S1": self.slab(), "S2": self.slab()}}

    def storeys(self):
        def direction(above):
            drift = {"drift_e": self.force(16, "mm", 2), "torsion_ratio": self.pick(1.05, 1.3, 1.5)}
            return drift | {"shear": self.force(400 * above, least=200 * above), "strength": self.force(3e3, least=2e3)}

        def storey(above):
            weights = {"W": self.force(6000, least=3000), "P": self.force(7000 * above, least=6000 * above)}
            return {"height": self.size(3000, 5000), **weights, "x": direction(above), "y": direction(above)}

        count = self.pick(2, 3, 5)
        building = {"occupancy": self.pick("office", "school"), "site_class": self.pick("SC", "SD", "SE")}
        building |= {"Ss": self.pick(0.3, 0.8, 1.4), "S1": self.pick(0.15, 0.35, 0.65)}
        for axis in "xy":
            building[axis] = {"T": self.force(1, "s", 0.3), "Vt": self.force(2500, least=500), "modal_mass": 0.93}
        design = self.head(f"SNI 1726:{self.pick(2019, 2012)}") | {"system": self.pick("SRPMK", "SRPMM")}
        return design | {"building": building, "storeys": {f"L{at + 1}": storey(count - at) for at in range(count)}}


MEMBERS = ("beams", "columns", "joints", "walls", "slabs")
FAMILIES = (*MEMBERS, "storeys")


def made(family, random):
    return getattr(Maker(random), family)()
