"""The working of many findings. Each step is set once, however many of them share it."""

from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

from periksa.engine.findings import Finding
from periksa.engine.steps import Step
from periksa.engine.tracer import Tracer
from periksa.report.language import Language
from periksa.report.workings import Line, Working, is_evident, line, working


class Worked(NamedTuple):
    working: Working  # its lines are those that no earlier finding has shown
    anchors: dict[Step, str]  # where each step of the trace is set
    steps: list[str]  # the anchors of the whole trace, in order


class Calculation:
    def __init__(self, tracer: Tracer, language: Language, prefix: str, on_paper: bool = False) -> None:
        """`on_paper`, the same arithmetic is also not set again at another place of the member."""
        self._tracer, self._language, self._prefix, self._on_paper = tracer, language, prefix, on_paper
        self._anchors: dict[Hashable, str] = {}
        self._placed: dict[str, dict[Step, str]] = defaultdict(dict)  # as seen from each member

    def add(self, finding: Finding) -> Worked:
        trace, element = self._tracer.trace(finding), finding.element
        steps, lines = trace.steps, list[Line]()
        anchors = self._placed[element]
        for step in steps:
            if step in anchors:
                continue
            if is_evident(step):
                anchors[step] = anchors[step.reads[0]]
                continue
            content = self._content(step, element)
            if content not in self._anchors:
                self._anchors[content] = f"{self._prefix}{len(self._anchors)}"
                lines.append(line(step, self._language, (element, (), None)))
            anchors[step] = self._anchors[content]
        in_order = list(dict.fromkeys([anchors[step] for step in steps]))
        return Worked(working(finding, trace, self._language, lines), anchors, in_order)

    def _content(self, step: Step, element: str) -> Hashable:
        """Equal for two steps that print alike."""
        anchors, whose = self._placed[element], None if step.element == element else step.element
        # The values that it reads do not settle its branch, nor what it gathers from many rows.
        branch = step.formula and step.formula.span, *[tested.condition.span for tested in step.tests]
        own = step.symbol, whose, step.case, step.value, step.source, branch, *step.gathered
        if self._on_paper and step.reads:
            return own, *[anchors[read] if read.value == "" else read.value for read in step.reads]
        return own, step.places, *[anchors[read] for read in step.reads]
