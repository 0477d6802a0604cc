"""Keeps a long chain of quantities within Python's limit on recursion, without raising that limit.

A quantity is computed when a formula first reads it, so computations nest. Where the stack runs short, the innermost
is postponed: the stack unwinds, that one is computed first, and those that were waiting for it start again.
"""

import sys
from collections.abc import Callable
from contextvars import ContextVar

_ROOM = 450  # frames: enough for the deepest single formula, and the mechanics that it calls
_is_nested = ContextVar("is_nested", default=False)  # each thread has its own


class _Postponed(BaseException):
    """Unwinds the stack. It is no `Exception`, so that nothing on the way can take it for a fault."""

    def __init__(self, work: Callable[[], object]) -> None:
        self.work = work


def run_nested(work: Callable[[], object]) -> None:
    """Runs work that may call this function again, to any depth.

    The work must store its result where its caller looks first, and must be safe to abandon and start again.
    """
    if _is_nested.get():
        if _is_short_of_stack():
            raise _Postponed(work)
        work()
        return
    outermost, waiting = _is_nested.set(True), [work]
    try:
        while waiting:
            try:
                waiting[-1]()
            except _Postponed as postponed:
                waiting.append(postponed.work)
            else:
                waiting.pop()
    finally:
        _is_nested.reset(outermost)


def _is_short_of_stack() -> bool:
    try:
        sys._getframe(sys.getrecursionlimit() - _ROOM)
    except ValueError:  # there is no such frame
        return False
    return True
