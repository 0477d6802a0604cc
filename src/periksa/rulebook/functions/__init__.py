"""Lists the functions that a rule may call. Nothing else in Python can be reached from a rule file."""

from periksa.rulebook.functions import beams, columns, walls
from periksa.rulebook.functions.arithmetic import ARITHMETIC
from periksa.rulebook.functions.signature import SectionFunction

__all__ = ["AGGREGATES", "ARITHMETIC", "FUNCTION_NAMES", "NEIGHBOURS", "SECTION_FUNCTIONS"]

SECTION_FUNCTIONS: dict[str, SectionFunction] = {**beams.FUNCTIONS, **columns.FUNCTIONS, **walls.FUNCTIONS}
AGGREGATES = ("max", "min", "sum", "count", "any", "all")
NEIGHBOURS = ("previous", "next")
FUNCTION_NAMES = (*ARITHMETIC, *SECTION_FUNCTIONS, *NEIGHBOURS, "given")
