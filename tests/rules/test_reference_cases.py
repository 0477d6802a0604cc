"""The published designs beside this checkout, against the results that they are expected to give."""

import runpy
import subprocess
import tomllib

from effort import slow


@slow
def test_the_reference_cases_hold(shared, run, monkeypatch):
    def in_this_process(command, **_):
        return subprocess.CompletedProcess(command, *run(*command[1:]))

    faults = runpy.run_path(shared / "tools" / "check-cases")["faults"]
    monkeypatch.setattr(subprocess, "run", in_this_process)
    expected = tomllib.loads((shared / "cases" / "expected.toml").read_text(encoding="utf-8"))
    for name, wanted in expected.items():
        assert list(faults(shared / "cases" / f"{wanted.get('design', name)}.yaml", wanted)) == [], name
