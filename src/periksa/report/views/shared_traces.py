"""Sets out the working of many findings. Each step is set once, however many of them share it."""

from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

from periksa.audits.findings import Finding
from periksa.audits.trace import Step, Trace
from periksa.audits.tracer import Tracer
from periksa.report.citations import sole_standard
from periksa.report.i18n import Language
from periksa.report.views.trace_lines import Home, TraceLine, Working, is_evident, line, working


class Worked(NamedTuple):
    """A finding's working, with the links to steps that are set elsewhere."""

    working: Working  # its lines are those that no earlier finding has shown
    anchors: dict[Step, str]  # where each step of the trace is set
    steps: list[str]  # the anchors of the whole trace, in order
    carried: list[TraceLine]  # the values that it takes from an earlier sheet of paper


class Calculation:
    """The workings of an HTML page, whose script copies a step into every finding that uses it."""

    def __init__(self, tracer: Tracer, language: Language, prefix: str = "s") -> None:
        self._tracer, self._language, self._prefix = tracer, language, prefix
        self._anchors: dict[Hashable, str] = {}
        self._placed: dict[str, dict[Step, str]] = defaultdict(dict)  # as seen from each member

    def add(self, finding: Finding) -> Worked:
        """Returns a finding's working, with lines only for the steps that have not been set yet."""
        trace = self._tracer.trace(finding)
        steps = trace.steps
        home = self._home(finding)
        anchors = self._placed_for(finding)
        lines: list[TraceLine] = []
        for step in steps:
            if step in anchors:
                continue
            if is_evident(step):
                anchors[step] = anchors[step.reads[0]]
                continue
            content = self._content(step, home, anchors)
            if content not in self._anchors:
                self._anchors[content] = f"{self._prefix}{len(self._anchors)}"
                lines.append(line(step, self._language, home))
            anchors[step] = self._anchors[content]
        in_order = list(dict.fromkeys([anchors[step] for step in steps]))
        carried = [line(step, self._language, home) for step in self._carried(trace, lines, anchors)]
        return Worked(working(finding, trace, self._language, lines), anchors, in_order, carried)

    def _home(self, finding: Finding) -> Home:
        return Home(finding.element, standard=sole_standard(finding.book))

    def _placed_for(self, finding: Finding) -> dict[Step, str]:
        return self._placed[finding.element]

    def _content(self, step: Step, home: Home, anchors: dict[Step, str]) -> Hashable:
        """Returns a key that is equal for two steps that need only one line."""
        return _form(step), _place(step, home), *[anchors[read] for read in step.reads]

    def _carried(self, trace: Trace, lines: list[TraceLine], anchors: dict[Step, str]) -> list[Step]:
        return []


class PaperCalculation(Calculation):
    """The workings on paper, where the same arithmetic is not set again. Each sheet still lists its own inputs."""

    def __init__(self, tracer: Tracer, language: Language, prefix: str = "s") -> None:
        super().__init__(tracer, language, prefix)
        self._sheet = 0
        self._at_hand: set[str] = set()  # the anchors of the steps that this sheet has shown

    def start_sheet(self) -> None:
        """Starts a sheet, which repeats the values that it takes from earlier ones."""
        self._sheet += 1
        self._at_hand.clear()

    def _home(self, finding: Finding) -> Home:
        return Home(finding.element, standard=finding.rule.origin.standard)

    def _placed_for(self, finding: Finding) -> dict[Step, str]:
        return self._placed[""]

    def _content(self, step: Step, home: Home, anchors: dict[Step, str]) -> Hashable:
        reads = [anchors[read] if read.value == "" else read.value for read in step.reads]
        own = () if step.source == "computed" else (self._sheet, _place(step, home))
        return _form(step), own, *reads

    def _carried(self, trace: Trace, lines: list[TraceLine], anchors: dict[Step, str]) -> list[Step]:
        """Returns what the new lines and the conclusion read, and this sheet has not yet shown."""
        self._at_hand |= {anchors[each.step] for each in lines}
        carried = []
        for read in [*(read for each in lines for read in each.step.reads), *trace.reads]:
            if anchors[read] not in self._at_hand:
                self._at_hand.add(anchors[read])
                carried.append(_whole(read))
        return carried


def _form(step: Step) -> Hashable:
    """Returns what a step prints that its reads do not settle: its branch, and what it gathers from many rows."""
    branch = step.formula and step.formula.span, *[tested.condition.span for tested in step.tests]
    return step.symbol, step.case, step.value, step.source, step.faults, branch, *step.gathered


def _place(step: Step, home: Home) -> Hashable:
    return None if step.element == home.element else step.element, step.places, step.position


def _whole(step: Step) -> Step:
    """Returns the record that stands for a field."""
    return _whole(step.reads[0]) if is_evident(step) else step
