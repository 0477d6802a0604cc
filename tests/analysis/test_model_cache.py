"""A model from the cache must be that of the files as they are now."""

import errno
import os
import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from periksa.analysis import model_cache, read_exports, reading

FORCES = "Story,Beam,Output Case,Station,P,V2,V3,T,M2,M3\nL1,B1,U,0,0,1,0,0,0,125\n"


class Desk:
    """A file of forces, a cache of its own, and a count of the times that a model was read from its files."""

    def __init__(self, folder, monkeypatch):
        self.path, self.cache, self.readings = folder / "a.csv", folder / "cache", 0
        self.path.write_text(FORCES)
        assemble = reading.assemble

        def counted(*arguments):
            self.readings += 1
            return assemble(*arguments)

        monkeypatch.setattr(reading, "assemble", counted)
        monkeypatch.setattr(model_cache, "LEAST_BYTES", 0)
        monkeypatch.setenv("PERIKSA_CACHE", str(self.cache))

    def moment(self, units="kN, m", **options):
        return read_exports([self.path], units, **options).forces["M3"].item() / 1e6

    def save_unseen(self, text):
        """Saves the file and sets its time back, as copying tools do."""
        before = self.path.stat()
        self.path.write_text(text)
        os.utime(self.path, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.fixture
def desk(tmp_path, monkeypatch):
    return Desk(tmp_path, monkeypatch)


def test_the_same_bytes_are_read_once_and_each_caller_has_its_own_model(desk):
    first = read_exports([desk.path], "kN, m")
    desk.path.write_text(FORCES)
    second = read_exports([desk.path], "kN, m")
    assert (second.forces.records(), second.found) == (first.forces.records(), first.found)
    second.forces["M3"][:] = 0
    assert (desk.moment(), desk.readings) == (125, 1)


def test_a_change_of_one_byte_is_seen(desk):
    desk.moment()
    desk.save_unseen(FORCES.replace("125", "925"))
    assert desk.moment() == 925


def test_other_settings_names_or_code_are_another_model(desk, monkeypatch):
    assert (desk.moment(), desk.moment("N, m")) == (125, 0.125)
    desk.path = desk.path.rename(desk.path.with_name("b.csv"))
    assert read_exports([desk.path], "kN, m").found[0].file == str(desk.path)
    monkeypatch.setattr(model_cache, "_installation", lambda: "upgraded")
    assert (desk.moment(), desk.readings) == (125, 4)


def test_a_file_saved_while_it_is_read_is_not_kept(desk, monkeypatch):
    opened = reading.ExportFile

    def saved_first(*arguments):
        desk.save_unseen(FORCES.replace("125", "100"))
        return opened(*arguments)

    with monkeypatch.context() as during:
        during.setattr(reading, "ExportFile", saved_first)
        assert desk.moment() == 100
    desk.save_unseen(FORCES)
    assert desk.moment() == 125


def test_a_damaged_model_is_read_again(desk):
    desk.moment()
    (stored,) = desk.cache.iterdir()
    whole, draw = stored.read_bytes(), random.Random(0)
    places = [0, 7, 15, len(whole) - 1, *draw.sample(range(len(whole)), 8)]
    flipped = [whole[:at] + bytes([whole[at] ^ 4]) + whole[at + 1 :] for at in places]
    for readings, damaged in enumerate([b"", whole[:-1], whole[:999], whole + b"\0", *flipped], 2):
        stored.write_bytes(damaged)
        assert (desk.moment(), desk.readings) == (125, readings)


def test_a_full_disk_leaves_nothing_behind(desk, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(Path, "replace", refuse)
    assert (desk.moment(), list(desk.cache.iterdir())) == (125, [])


def test_the_models_longest_unused_make_room(desk, monkeypatch):
    desk.moment()
    (oldest,) = desk.cache.iterdir()
    os.utime(oldest, (0, 0))
    monkeypatch.setattr(model_cache, "MOST_BYTES", 2.5 * oldest.stat().st_size)
    desk.moment("N, m")
    desk.moment("N, mm")
    assert (len(list(desk.cache.iterdir())), oldest.exists()) == (2, False)


def test_a_small_model_is_not_kept(desk, monkeypatch):
    monkeypatch.setattr(model_cache, "LEAST_BYTES", len(FORCES) + 9)
    assert (desk.moment(), desk.cache.exists()) == (125, False)


def test_threads_share_the_cache(desk):
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(desk.moment, ["kN, m", "N, m"] * 4)) == [125, 0.125] * 4
