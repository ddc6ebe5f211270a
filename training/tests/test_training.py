"""Runs only where PyTorch is installed."""

from pathlib import Path

import numpy as np
import pytest

from neume_training.__main__ import main
from neume_training.learn.recipes import BY_NETWORK, RECIPES, recipe_of
from neume_training.learn.weights import weights_of

torch = pytest.importorskip("torch")
BUNDLED = Path(__file__).parents[2] / "models/src/main/resources/dev/neume/models/bundled"


def run(*arguments):
    assert main([str(argument) for argument in arguments]) == 0


def labelled(folder, recipe):
    features = np.random.default_rng(0).integers(0, 200, (400, recipe.width), np.uint8)
    np.save(folder / f"a.{recipe.feature}.npy", features)
    (folder / "a.notes.csv").write_text("onset,offset,pitch\n1,2,60\n2.5,3,64\n")
    return folder


def weights(run_folder):
    state = torch.load(run_folder / "checkpoint.pt")["average"]
    return torch.cat([weight.flatten() for weight in state.values()])


@pytest.mark.parametrize("name", RECIPES)
def test_a_bundled_model_can_be_fine_tuned_and_exported_without_loss(tmp_path, name):
    common = [name, labelled(tmp_path, recipe_of(name, BUNDLED / name)), "--steps", 1]
    run("fine-tune", *common, "--from", BUNDLED / name, "--run", tmp_path / "first")
    run("export", tmp_path / "first", "--like", BUNDLED / name, "--out", tmp_path / "mine")
    assert (tmp_path / "mine/model.onnx").read_bytes() != (BUNDLED / name / "model.onnx").read_bytes()
    run("fine-tune", *common, "--from", tmp_path / "mine", "--run", tmp_path / "second", "--rate", 0)
    assert torch.equal(weights(tmp_path / "first"), weights(tmp_path / "second"))


@pytest.mark.parametrize("name", ["notes", "neural"])
def test_a_model_with_a_network_of_its_own_can_be_fine_tuned(tmp_path, name):
    from neume_training.learn.export import Shipped, write_graph
    from neume_training.learn.networks import NETWORKS

    recipe = BY_NETWORK[name]
    write_graph(recipe, Shipped(recipe, NETWORKS[name]()), tmp_path / "model.onnx")
    run("fine-tune", name, labelled(tmp_path, recipe), "--steps", 1, "--from", tmp_path, "--run", tmp_path / "run")
    assert torch.load(tmp_path / "run/checkpoint.pt")["model"] == name


def test_a_mixed_export_lies_between_the_run_and_its_start(tmp_path):
    start = BUNDLED / "cnn"
    run("fine-tune", "cnn", labelled(tmp_path, RECIPES["cnn"]), "--steps", 1, "--from", start, "--run", tmp_path)
    run("export", tmp_path, "--like", start, "--out", tmp_path / "whole")
    run("export", tmp_path, "--like", start, "--out", tmp_path / "mixed", "--mix", start)
    before, whole, mixed = (
        weights_of(model, {"head.weight": np.zeros((1, 256, 1, 1))}, np.asarray)["head.weight"]
        for model in (start, tmp_path / "whole", tmp_path / "mixed")
    )
    assert np.abs(whole - before).max() > 1e-6
    assert mixed == pytest.approx(0.7 * whole + 0.3 * before, abs=2e-7)


def test_a_resumed_run_ends_where_an_unbroken_one_does(tmp_path):
    common = ["train", "neural", labelled(tmp_path, RECIPES["neural"])]
    run(*common, "--run", tmp_path / "whole", "--steps", 4)
    run(*common, "--run", tmp_path / "broken", "--steps", 2)
    halfway = weights(tmp_path / "broken")
    run(*common, "--run", tmp_path / "broken", "--steps", 4)
    assert not torch.equal(halfway, weights(tmp_path / "whole"))
    assert torch.equal(weights(tmp_path / "broken"), weights(tmp_path / "whole"))


def test_a_share_beyond_the_whole_is_refused(tmp_path, capsys):
    assert main(["export", str(tmp_path), "--like", str(BUNDLED / "notes"), "--out", "unused", "--share", "15"]) == 1
    assert "--share must be from 0 to 1, not 15" in capsys.readouterr().err
