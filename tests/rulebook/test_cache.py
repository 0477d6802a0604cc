"""The cache only saves time: whatever happens to it, the book is the one that the rule files make."""

import errno
import multiprocessing
import os
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from periksa.rulebook import assembly, cache, loading
from periksa.rulebook.locations import Wanted

OVERLAY = 'overlay "Office" on "SNI 1:2000" for beam check width require b >= {} mm'
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="only for systems that fork")


class Machine:
    """An empty cache folder, with a count of the books that had to be built."""

    def __init__(self, folder, monkeypatch):
        self.folder, self.builds, self._monkeypatch = folder, 0, monkeypatch
        self.while_building = lambda: None
        assemble = assembly.assemble

        def counted(*arguments):
            self.builds += 1
            self.while_building()
            return assemble(*arguments)

        monkeypatch.setattr(assembly, "assemble", counted)
        monkeypatch.setenv("PERIKSA_CACHE", str(folder))

    def start(self):
        """Forgets what is in memory, as a new process has."""
        self._monkeypatch.setattr(loading, "books", cache.BookCache())

    def limit(self, name="SNI 03-1-2000", rules=()):
        """The least width of a beam, as a new process finds it."""
        self.start()
        return limit_in(loading.load_book([Wanted(name)], rules=rules))

    @property
    def files(self):
        return sorted(self.folder.iterdir())


def limit_in(book):
    (rule,) = (rule for rule in book.rules if repr(rule) == "width (beam)")
    return rule.requirements[0].holds.right.value


@pytest.fixture
def machine(small, monkeypatch):
    return Machine(small / "cache", monkeypatch)


def test_a_book_is_built_once_under_all_its_names(machine):
    assert [machine.limit(name) for name in ("PBI 1971", "SNI 03-1-2000", "sni-1-2000", "PBI 1971")] == [200] * 4
    assert machine.builds == 1


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[:20],
        lambda content: content[: len(content) // 2],
        lambda content: content + b"\0",
        lambda content: content.replace(b"200", b"100"),  # still unpickles, and would pass a narrow beam
    ],
    ids=["empty", "cut in its checksum", "cut in half", "too long", "changed"],
)
def test_a_damaged_file_is_built_again_and_replaced(machine, damage):
    machine.limit()
    (path,) = machine.files
    path.write_bytes(damage(path.read_bytes()))
    assert (machine.limit(), machine.limit(), machine.builds, machine.files) == (200, 200, 2, [path])


def test_damage_is_not_copied_to_another_name(machine):
    machine.limit()
    (path,) = machine.files
    path.write_bytes(path.read_bytes().replace(b"200", b"100"))
    loading.load_book([Wanted("PBI 1971")])
    assert machine.limit("PBI 1971") == 200


def test_a_sound_file_under_the_wrong_name_is_not_used(machine, write):
    office = write(OVERLAY.format(300), "office/edition.pasal").parent
    machine.limit()
    (plain,) = machine.files
    machine.limit(rules=[office])
    for path in machine.files:
        path.write_bytes(plain.read_bytes())
    assert machine.limit(rules=[office]) == 300


def test_a_file_that_names_another_librarys_class_is_not_used(machine):
    machine.start()
    book = pickle.loads(pickle.dumps(loading.load_book()))
    book.history.combination_dropped = np.int64(1)
    cache.BookCache().get("key", lambda: book, lambda: True)
    assert cache.BookCache().get("key", loading.load_book, lambda: True).history.combination_dropped == 0


def test_a_file_saved_during_the_build_leaves_no_wrong_book_behind(machine, write):
    office = write('overlay "Office" on "SNI 1:2000"', "office/edition.pasal").parent
    rule = "for beam check width require b >= {} mm"
    write(rule.format(300), "office/rules.pasal")
    machine.while_building = lambda: write(rule.format(100), "office/rules.pasal")
    machine.limit(rules=[office])
    machine.while_building = lambda: None
    write(rule.format(300), "office/rules.pasal")
    assert machine.limit(rules=[office]) == 300


def test_a_folder_that_is_a_file_is_done_without(machine):
    machine.folder.write_text("mine")
    assert (machine.limit(), machine.folder.read_text()) == (200, "mine")


def test_a_folder_that_is_read_only_still_serves_its_books(machine, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, "read-only")

    machine.limit()
    files, usual = machine.files, Path.open
    monkeypatch.setattr(os, "utime", refuse)
    monkeypatch.setattr(
        Path, "open", lambda path, mode, **more: (usual if mode == "rb" else refuse)(path, mode, **more)
    )
    assert (machine.limit(), machine.limit("PBI 1971"), machine.builds, machine.files) == (200, 200, 1, files)


def test_a_full_disk_leaves_no_partial_file(machine):
    resource = pytest.importorskip("resource")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, usual[1]))
    try:
        limit = machine.limit()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert (limit, machine.files) == (200, [])


def test_old_books_and_abandoned_writes_are_removed(machine, write, monkeypatch):
    monkeypatch.setattr(cache, "MOST_ON_DISK", 1)
    old = [write("", f"cache/{name}") for name in ("old.book", "killed.partial", "other.cache")]
    for path in old:
        os.utime(path, (0, 0))
    write("", "cache/being-written.partial")
    machine.limit()
    assert sorted(path.suffix for path in machine.files) == [".book", ".cache", ".partial"]
    assert [path.exists() for path in old] == [False, False, True]


def test_threads_that_ask_together_share_one_build(machine):
    names, together = ["PBI 1971", "SNI 03-1-2000", "sni-1-2000"] * 2, threading.Barrier(6)

    def load(name):
        together.wait()
        return loading.load_book([Wanted(name)])

    machine.start()
    with ThreadPoolExecutor(6) as pool:
        books = set(pool.map(load, names))
    assert (len(books), machine.builds, [path.suffix for path in machine.files]) == (1, 1, [".book"] * 3)


@needs_fork
def test_processes_that_build_together_leave_one_sound_file(machine):
    context = multiprocessing.get_context("fork")
    together = context.Barrier(3)
    machine.while_building = lambda: together.wait(30)
    processes = [context.Process(target=machine.limit) for _ in range(3)]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
    assert [process.exitcode for process in processes] == [0, 0, 0]
    assert (machine.limit(), machine.builds, len(machine.files)) == (200, 0, 1)


@needs_fork
@pytest.mark.filterwarnings("ignore:.*multi-threaded")
def test_a_process_forked_during_another_threads_build_does_not_wait_for_it(machine):
    book, started, forked = loading.load_book(), threading.Event(), threading.Event()

    def slowly():
        started.set()
        forked.wait()
        return book

    with ThreadPoolExecutor(1) as pool:
        pool.submit(cache.books.get, "slow", slowly, lambda: False)
        started.wait()
        child = multiprocessing.get_context("fork").Process(
            target=cache.books.get, args=("other", lambda: book, lambda: False), daemon=True
        )
        child.start()
        forked.set()
    child.join(30)
    assert child.exitcode == 0
