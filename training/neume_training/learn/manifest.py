"""Writes the manifest that makes an exported graph a model that the product can load."""

import hashlib
import json
from pathlib import Path
from typing import Any

from neume_training.common import BadInputError, require_version
from neume_training.learn.recipes import Recipe

MANIFEST, MANIFEST_FORMAT = "manifest.json", 1


def read_manifest(model: Path) -> dict[str, Any]:
    source = model / MANIFEST
    try:
        manifest: dict[str, Any] = json.loads(source.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise BadInputError(f"{source}: not JSON ({error})") from error
    require_version(manifest.get("formatVersion"), MANIFEST_FORMAT, source)
    return manifest


def write_folder(manifest: dict[str, Any], files: dict[str, bytes], out: Path) -> None:
    """Writes the files, and the manifest with their checksums. The model is named for `out`."""
    checksums = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    manifest = manifest | {"name": out.resolve().name, "files": checksums}
    if "model.int8.onnx" in files:
        manifest["settings"] = manifest.get("settings", {}) | {"weightBits": 7}
    out.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (out / name).write_bytes(content)
    (out / MANIFEST).write_text(json.dumps(manifest, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")


def with_context(manifest: dict[str, Any], recipe: Recipe) -> dict[str, Any]:
    """The manifest, with at least the context that the recipe's network hears."""
    least = recipe.context / recipe.frame_rate
    features = [each | {"contextSeconds": max(each["contextSeconds"], least)} for each in manifest["features"]]
    return manifest | {"features": features}


def write_model(recipe: Recipe, graphs: dict[str, bytes], like: Path, out: Path) -> None:
    """Writes the graphs, with the settings and credits of the model in `like`."""
    manifest = read_manifest(like)
    if [feature["name"] for feature in manifest["features"]] != [recipe.feature]:
        raise BadInputError(f"{like} is not a model like {recipe.name}, which reads {recipe.feature}")
    write_folder(with_context(manifest, recipe), graphs, out)
