"""A million rows of load cases, combined and summed, beside one matrix product of the same factors.

Times are CPU seconds; reading the rows is not in them.
"""

import resource
import tempfile
import time
from pathlib import Path

import numpy as np

from periksa.audits.loading import read_uncombined
from periksa.common.diagnostics import Problems
from periksa.design.tables import Table
from periksa.engine.combinations.add_rows import combine
from periksa.engine.evaluator import Evaluator, evaluating

BEAMS, STATIONS, CASES = 11_112, 6, ("D", "SDL", "L", "Ex", "Ey")
QUAKES = [(x * a, y * b) for a, b in ((1.3, 0.39), (0.39, 1.3)) for x in (1, -1) for y in (1, -1)]
FACTORS = [(1.4, 1.4, 0, 0, 0), (1.2, 1.2, 1.6, 0, 0)]
FACTORS += [(dead, dead, live, *quake) for dead, live in ((1.3, 1), (0.8, 0)) for quake in QUAKES]


def loaded_design(path):
    beams = "".join(f"  B{number}: {{}}\n" for number in range(BEAMS))
    path.write_text(f"standards: [SNI 2847:2019]\nbuilding: {{SDS: 0.5, rho: 1.3}}\nbeams:\n{beams}")
    design = read_uncombined(path, (), (), Problems())
    kind = design.book.kinds.by_name["beam.load"]
    inputs, rows = design.book.names.of(kind), np.arange(BEAMS * 3 * STATIONS * len(CASES))
    codes = np.array([design.tables.catalogue.code(case) for case in CASES], np.float64)
    # All of one sign, since a load that relieves is also left off, which makes more rows than FACTORS has.
    given = {inputs[name]: np.abs(np.random.default_rng(1).normal(0, 5e4, len(rows))) for name in "MV"}
    table = Table(
        parent=rows // (STATIONS * len(CASES)),
        given=given | {inputs["case"]: codes[rows % len(CASES)]},
        cases=np.zeros_like(rows),
        stations=rows // len(CASES) % STATIONS,
        station_names=[str(station) for station in range(STATIONS)],
    )
    design.tables = design.tables.replaced({kind: table})
    return design, given[inputs["M"]]


def timed(what, work):
    start = time.process_time()
    result = work()
    print(f"{what:<28}{time.process_time() - start:6.2f} s")
    return result


def main():
    with tempfile.TemporaryDirectory() as folder:
        design, moments = loaded_design(Path(folder) / "design.yaml")
    problems, book = Problems(), design.book
    timed(f"combine {len(moments):,} rows", lambda: combine(design, problems))
    problems.raise_any()
    evaluator, (force, zone) = Evaluator(book, design.tables), map(book.kinds.by_name.get, ("beam.force", "beam.zone"))
    with evaluating():
        ours = timed("sum one component", lambda: evaluator.column(book.names.of(force)["M"]).values)
        for name in ("Vg", "V_2E"):
            timed(name, lambda name=name: evaluator.column(book.names.of(zone)[name]))
    plain = timed("matrix product", lambda: moments.reshape(-1, len(CASES)) @ np.array(FACTORS).T)
    assert np.allclose(np.sort(ours), np.sort(plain, axis=None))
    print(f"{len(ours):,} factored rows, peak {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")


if __name__ == "__main__":
    main()
