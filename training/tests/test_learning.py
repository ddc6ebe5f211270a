import hashlib
import json
from pathlib import Path

import numpy as np
import pytest

from neume_training.__main__ import main
from neume_training.common import BadInputError
from neume_training.learn import data, rounding
from neume_training.learn.cost import multiplications
from neume_training.learn.manifest import write_model
from neume_training.learn.recipes import RECIPES, recipe_of
from neume_training.learn.validate import matches, peaks
from neume_training.learn.weights import weights_of

BUNDLED = Path(__file__).parents[2] / "models/src/main/resources/dev/neume/models/bundled"


@pytest.fixture
def folder(tmp_path):
    """Ten seconds in which column 100 is lit exactly while middle C sounds."""
    features = np.zeros((500, 595), np.uint8)
    features[200:300, 100] = 200
    np.save(tmp_path / "a.pitch-spectra.npy", features)
    (tmp_path / "a.notes.csv").write_text("onset,offset,pitch,velocity\n3.99,5.99,60,127\n")
    return tmp_path


def test_targets_carry_time_between_frames():
    onset, frame, key, velocity, weight = data.note_targets(
        np.array([[1.005, 1.2, 60, 127, 1, 1.1]]), 40, 30, 50
    ).values()
    assert key.sum() == pytest.approx(0.095 * 50)
    assert peaks(onset[:, 39], 0.5) == pytest.approx([10.25], abs=0.06)
    assert frame.sum() == pytest.approx(0.195 * 50)
    assert velocity[10, 39] == 1
    assert np.array_equal(weight, onset)


def test_crops_stay_aligned_with_their_targets_and_depend_only_on_the_step(folder):
    recipe = RECIPES["notes"]
    batches = data.Batches(recipe, data.load(recipe, [folder]), seed=1)
    inputs, targets = batches.at(3)
    sounding = targets["frame"] > 0.5
    assert sounding[..., 39].any()
    assert sounding[..., [37, 38, 40, 41]].any()
    assert np.array_equal(inputs[:, :, 100 - 6 : 100 + 7 : 3] > 0, sounding[..., 37:42])
    assert (targets["pedal"] == data.UNKNOWN).all()
    assert not np.array_equal(batches.at(4)[0], inputs)
    assert np.array_equal(batches.at(3)[0], inputs)


def test_a_folder_without_features_says_how_to_make_them(folder, capsys):
    assert main(["validate", "cnn", str(BUNDLED / "cnn"), str(folder)]) == 1
    assert "neume features --features mel-stack" in capsys.readouterr().err


def test_each_estimate_matches_one_reference():
    assert matches(np.array([1.0, 1.04, 2.0]), np.array([1.02, 2.06])) == 1


def test_an_exported_model_gets_its_own_name_and_checksum(tmp_path):
    write_model(RECIPES["notes"], {"model.onnx": b"graph"}, BUNDLED / "notes", tmp_path / "mine")
    manifest = json.loads((tmp_path / "mine/manifest.json").read_text(encoding="utf-8"))
    assert (manifest["name"], manifest["files"]) == ("mine", {"model.onnx": hashlib.sha256(b"graph").hexdigest()})
    with pytest.raises(BadInputError, match="not a model like"):
        write_model(RECIPES["notes"], {"model.onnx": b"graph"}, BUNDLED / "cnn", tmp_path / "other")


def test_weights_of_another_network_are_refused():
    stem = {"stem.weight": np.empty((48, 192, 1, 1))}
    assert weights_of(BUNDLED / "notes", stem, np.asarray)["stem.weight"].std() > 0
    with pytest.raises(BadInputError, match=r"stem\.weight"):
        weights_of(BUNDLED / "cnn", stem, np.asarray)


def test_a_wider_layer_starts_by_computing_what_the_narrow_one_did():
    name = "early.0.convolution.weight"
    narrow = weights_of(BUNDLED / "notes", {name: np.empty((48, 48, 3, 1))}, np.asarray)[name]
    wide = weights_of(BUNDLED / "notes", {name: np.ones((56, 52, 3, 1))}, np.asarray)[name]
    assert np.array_equal(wide[:48, :48], narrow)
    assert not wide[:48, 48:].any()
    assert (wide[48:] == 1).all()
    with pytest.raises(BadInputError, match="right shape"):
        weights_of(BUNDLED / "notes", {name: np.empty((16, 48, 3, 1))}, np.asarray)


def test_arithmetic_is_counted_for_every_layer_and_frame():
    # The four layers of Schlüter and Böck's network, on 100 frames and the two that export adds.
    layers = 10 * 78 * 3 * 21 + 20 * 24 * 10 * 9 + 256 * 20 * 56 + 256
    feed = {"mel-stack": np.zeros((1, 100, 240), np.uint8)}
    assert multiplications(BUNDLED / "cnn/model.onnx", feed) == 102 * layers


@pytest.mark.parametrize("name", RECIPES)
def test_a_bundled_model_states_its_receptive_field(name):
    recipe = recipe_of(name, BUNDLED / name)
    manifest = json.loads((BUNDLED / name / "manifest.json").read_text(encoding="utf-8"))
    assert manifest["features"] == [{"name": recipe.feature, "contextSeconds": recipe.context / recipe.frame_rate}]


def test_rounding_keeps_to_the_steps_and_errs_less_than_rounding_each_weight_alone():
    random = np.random.default_rng(0)
    inputs = random.normal(size=(2000, 6)) @ random.normal(size=(6, 40)) + 0.1 * random.normal(size=(2000, 40))
    weights = np.eye(8, 40) + random.normal(0, 0.05, (8, 40))
    step = np.abs(weights).max(axis=1, keepdims=True) / rounding.STEPS
    careful, plain = rounding.rounded(weights, inputs.T @ inputs), (weights / step).round() * step
    assert careful / step == pytest.approx((careful / step).round(), abs=1e-3)
    assert np.abs(careful).max(axis=1) == pytest.approx(np.abs(weights).max(axis=1))
    assert np.std(inputs @ (careful - weights).T) < 0.5 * np.std(inputs @ (plain - weights).T)
