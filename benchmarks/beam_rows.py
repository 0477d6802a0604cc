"""A million beam force rows through the engine, beside hand-written numpy of the same formulas.

Both find the governing ratio in each zone for flexure, shear, the section limit in shear, least stirrups and stirrup
spacing. With axial force, both solve each row's neutral axis with the same mechanics. Times are CPU seconds, the
best of three; reading the rows is in neither.
"""

import tempfile
import time
from pathlib import Path

import numpy as np

from periksa.audits.audit import Audit
from periksa.audits.loading import load_design
from periksa.audits.selection import Selection
from periksa.design.design import Design
from periksa.design.tables import Table, Tables
from periksa.mechanics import planar
from periksa.mechanics.materials import Materials, Reduction

BEAMS, ROWS, TYPES = 10_000, 1_000_000, 20
RULES = ["beam.flexure", "beam.shear", "beam.shear_section", "beam.min_stirrups", "beam.stirrup_spacing"]
FC, FY, COVER, STIRRUP, SPACING, BAR, TOP, BOTTOM = 25, 420, 40, 10, 125, 22, 4, 3
WIDTHS, DEPTHS = 350.0 + 50 * (np.arange(TYPES) % 4), 500.0 + 50 * (np.arange(TYPES) // 4)


def made_up_forces(axial):
    random = np.random.default_rng(1)
    forces = {"M": random.normal(0, 80e6, ROWS), "V": random.normal(0, 120e3, ROWS)}
    return np.arange(ROWS) * 3 * BEAMS // ROWS, forces | ({"P": random.normal(0, 40e3, ROWS)} if axial else {})


def design_with(zones, forces):
    bars = f"{{top: {TOP}D{BAR}, bottom: {BOTTOM}D{BAR}, stirrups: 2D{STIRRUP}-{SPACING}}}"
    lines = ["standards: [SNI 2847:2019]", f"defaults: {{fc: {FC}, fy: {FY}, fyt: {FY}, cover: {COVER}}}", "beams:"]
    lines += [f"  T{n}: {{b: {WIDTHS[n]}, h: {DEPTHS[n]}, support: {bars}, span: {bars}}}" for n in range(TYPES)]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "types.yaml")).write_text("\n".join(lines))
        types = load_design(path)
    book, listed = types.book, {}
    for name in ("beam", "beam.zone", "beam.face"):
        kind = book.kinds.by_name[name]
        given = {symbol: np.tile(values, BEAMS // TYPES) for symbol, values in types.tables[kind].given.items()}
        size = len(types.tables[kind]) * BEAMS // TYPES
        parents = np.arange(size) // len(kind.places) if kind.places else np.zeros(size, np.intp)
        listed[kind] = Table(parents, given, names=[f"B{n}" for n in range(BEAMS)])
    kind = book.kinds.by_name["beam.force"]
    given = {book.names.of(kind)[name]: values for name, values in forces.items()}
    listed[kind] = Table(zones, given, names=["U1"], cases=np.zeros(ROWS, np.intp))
    return Design("", book, Tables(book.kinds, listed, types.tables.catalogue))


def by_engine(design):
    return {outcome.rule.id: outcome.severity for outcome in Audit(design, Selection(RULES)).outcomes}


def moment_strength(kind, tension, compression, P):
    b, h, edge, area = WIDTHS[kind], DEPTHS[kind], COVER + STIRRUP + BAR / 2, np.pi * BAR**2 / 4
    layers = (planar.SteelLayer(edge, compression * area, BAR), planar.SteelLayer(h - edge, tension * area, BAR))
    section = planar.PlanarSection((planar.Strip(b, 0, h),), layers, Materials(0.85 * FC, 0.85, 0.003, FY, 2e5), h / 2)
    c = planar.neutral_axis(section, P, Reduction(0.65, 0.9, FY / 2e5, 0.005))
    return np.interp(0.003 * (h - edge - c) / c, [FY / 2e5, 0.005], [0.65, 0.9]) * planar.moment(section, c)


def by_hand(zones, forces):
    M, V, P = forces["M"], np.abs(forces["V"]), forces.get("P")
    kinds = zones // 3 % TYPES
    if P is None:
        pairs = ((TOP, BOTTOM), (BOTTOM, TOP))
        strengths = [np.array([moment_strength(k, *pair, np.zeros(1))[0] for k in range(TYPES)]) for pair in pairs]
        hogging, sagging = (strength[kinds] for strength in strengths)
    else:
        hogging, sagging = np.empty(ROWS), np.empty(ROWS)
        for kind in range(TYPES):
            rows = np.flatnonzero(kinds == kind)
            hogging[rows] = moment_strength(kind, TOP, BOTTOM, P[rows])
            sagging[rows] = moment_strength(kind, BOTTOM, TOP, P[rows])
    b, h = WIDTHS[kinds], DEPTHS[kinds]
    d, Av = h - COVER - STIRRUP - BAR / 2, 2 * np.pi * STIRRUP**2 / 4
    factor = 1 if P is None else np.where(P >= 0, 1 + P / (14 * b * h), np.maximum(1 + P / (3.5 * b * h), 0))
    concrete = np.sqrt(FC) * b * d
    Vc, Vs_max = 0.17 * factor * concrete, 0.66 * concrete
    needed = 0.5 * 0.75 * Vc < V
    widest = np.minimum(d / 2, 600) / np.where(V / 0.75 - Vc > 0.33 * concrete, 2, 1)
    ratios = [
        np.maximum(-M / hogging, M / sagging),
        V / (0.75 * (Vc + np.minimum(Av * FY * d / SPACING, Vs_max))),
        V / (0.75 * (Vc + Vs_max)),
        np.where(needed, max(0.062 * np.sqrt(FC), 0.35) * b * SPACING / FY / Av, 0),
        np.where(needed, SPACING / widest, 0),
    ]
    starts, found = np.searchsorted(zones, np.arange(3 * BEAMS)), {}
    for rule, ratio in zip(RULES, ratios, strict=True):
        found[rule] = np.maximum.reduceat(ratio, starts)
        rows = np.flatnonzero(ratio == found[rule][zones])
        found[rule, "row"] = rows[np.searchsorted(rows, starts)]
    return found


def timed(function, *arguments):
    times = []
    for _ in range(3):
        start = time.process_time()
        result = function(*arguments)
        times.append(time.process_time() - start)
    return min(times), result


if __name__ == "__main__":
    for axial in (False, True):
        zones, forces = made_up_forces(axial)
        engine, ratios = timed(by_engine, design_with(zones, forces))
        hand, expected = timed(by_hand, zones, forces)
        for rule in RULES:
            np.testing.assert_allclose(ratios[rule], expected[rule], rtol=1e-9, err_msg=rule)
        title = "with axial force" if axial else "no axial force"
        print(f"{title}: engine {engine:.2f} s, by hand {hand:.2f} s, {engine / hand:.1f}× (target 5×); ratios agree")
