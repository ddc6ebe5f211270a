"""Writes the manifest that makes an exported graph a model that the product can load."""

import hashlib
import json
from pathlib import Path

from neume_training.common import BadInputError, require_version
from neume_training.learn.recipes import Recipe

MANIFEST, MANIFEST_FORMAT = "manifest.json", 1


def write_model(recipe: Recipe, graphs: dict[str, bytes], like: Path, out: Path) -> None:
    """Writes the graphs, with the settings and credits of the model in `like`. It is named for `out`."""
    source = like / MANIFEST
    try:
        manifest = json.loads(source.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise BadInputError(f"{source}: not JSON ({error})") from error
    require_version(manifest.get("formatVersion"), MANIFEST_FORMAT, source)
    if [feature["name"] for feature in manifest["features"]] != [recipe.feature]:
        raise BadInputError(f"{like} is not a model like {recipe.name}, which reads {recipe.feature}")
    manifest["name"] = out.resolve().name
    manifest["files"] = {name: hashlib.sha256(graph).hexdigest() for name, graph in graphs.items()}
    out.mkdir(parents=True, exist_ok=True)
    for name, graph in graphs.items():
        (out / name).write_bytes(graph)
    (out / MANIFEST).write_text(json.dumps(manifest, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
