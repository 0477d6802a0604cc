"""Times `read_exports` on a made-up tower's beam forces against Python's csv module.

    python benchmarks/reading.py [--rows 1000000] [--style point|comma|quoted|scientific]

Each reader runs in its own process. Times are CPU seconds, the best of three, without imports.
"""

import argparse
import csv
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HEADER = "Story|Beam|Unique Name|Output Case|Case Type|Step Type|Station|P|V2|V3|T|M2|M3|Element|Elem Station|Location"
UNITS = "||||||m|kN|kN|kN|kN-m|kN-m|kN-m||m|"
STATIONS, CASES, BEAMS_A_STORY = 7, 12, 240
NUMBERS = slice(6, 13)


def write(path: Path, rows: int, style: str) -> None:
    import random

    draw = random.Random(0).gauss
    with path.open("w", newline="") as file:
        quoting = csv.QUOTE_ALL if style == "quoted" else csv.QUOTE_MINIMAL
        writer = csv.writer(file, delimiter=";" if style == "comma" else ",", quoting=quoting)
        writer.writerows([["TABLE:  Element Forces - Beams"], HEADER.split("|"), UNITS.split("|")])
        for row in range(rows):
            member, case = divmod(row // STATIONS, CASES)
            numbers = [str(row % STATIONS * 0.75), *(str(round(draw(0, 100), 4)) for _ in range(6))]
            if style == "scientific":
                numbers[3:5] = (f"{draw(0, 1e-15):.3E}" for _ in range(2))
            if style == "comma":
                numbers = [number.replace(".", ",") for number in numbers]
            story, beam = divmod(member, BEAMS_A_STORY)
            names = f"Story{story}", f"B{beam}", member, f"Comb{case // 2}", "Combination", ("Max", "Min")[case % 2]
            writer.writerow([*names, *numbers, f"{member}-1", numbers[0], ""])


def with_csv(path: Path, style: str) -> int:
    """The least that csv can do: only the station and the six forces become floats."""
    with path.open(newline="") as file:
        reader = csv.reader(file, delimiter=";" if style == "comma" else ",")
        for _ in range(3):
            next(reader)
        if style == "comma":
            return len([[float(cell.replace(",", ".")) for cell in row[NUMBERS]] for row in reader])
        return len([[float(cell) for cell in row[NUMBERS]] for row in reader])


def measure(reader: str, path: Path, style: str) -> None:
    if reader == "periksa":
        from periksa.analysis import read_exports

        os.environ["PERIKSA_CACHE"] = tempfile.mkdtemp(dir=path.parent)  # where no earlier run has left the model
    start = time.process_time()
    rows = len(read_exports([path]).forces) if reader == "periksa" else with_csv(path, style)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(time.process_time() - start, peak, rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--style", choices=("point", "comma", "quoted", "scientific"), default="point")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        measure(options.measure[0], Path(options.measure[1]), options.style)
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "forces.csv")
        write(path, options.rows, options.style)
        print(f"{options.rows:,} rows, {path.stat().st_size / 1e6:.0f} MB, {options.style}")
        seconds = {}
        for reader in ("csv", "periksa"):
            command = [sys.executable, __file__, "--style", options.style, "--measure", reader, str(path)]
            runs = [tuple(map(float, subprocess.check_output(command).split())) for _ in range(options.runs)]
            seconds[reader], peak, rows = min(runs)
            assert rows == options.rows
            print(f"{reader:8} {seconds[reader]:6.2f} s {peak:6.0f} MB")
        print(f"ratio    {seconds['periksa'] / seconds['csv']:6.2f}")


if __name__ == "__main__":
    main()
