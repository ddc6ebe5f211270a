import json
from pathlib import Path

import numpy as np
import pytest

torch = pytest.importorskip("torch")

from neume_training.__main__ import main  # noqa: E402
from neume_training.sequence.compare import VARIANTS  # noqa: E402
from neume_training.sequence.data import Batches, Recording  # noqa: E402
from neume_training.sequence.network import SequenceNetwork  # noqa: E402
from neume_training.sequence.recipe import SPECTRA  # noqa: E402
from neume_training.sequence.train import read_run  # noqa: E402
from neume_training.sequence.words import Line, Word  # noqa: E402

BUNDLED = Path(__file__).parents[2] / "models/src/main/resources/dev/neume/models/bundled"
NOTES = np.array([(0.2 * i, 0.2 * i + 0.5, 50 + i % 7, 80, 1) for i in range(20)])


@pytest.mark.parametrize("name", VARIANTS)
def test_each_variant_gives_a_distribution_and_the_same_logits_step_by_step(name):
    recipe, random = VARIANTS[name], np.random.default_rng(0)
    inputs = random.random((200, 2, 88)) if recipe.front == "notes" else random.random((200, SPECTRA[recipe.feature]))
    drawn = Batches(recipe, [Recording(inputs, 0, NOTES, None)], 1).at(0)
    batch, network = {key: torch.from_numpy(array[:2]) for key, array in drawn.items()}, SequenceNetwork(recipe)
    for weight in network.head.parameters():
        torch.nn.init.normal_(weight, std=0.1)
    network.loss(batch, recipe.smoothing).backward()
    assert all(weight.grad.isfinite().all() for weight in network.parameters())
    heard = network.encode(network.front(batch["inputs"]).sigmoid() if network.front else batch["inputs"])
    told, past = [batch[key] for key in ("token", "clock", "ages")], network.core.no_past(heard.memory)
    whole, _ = network.decode(heard, past, *told, batch["quarter"])
    assert torch.allclose(network.scores(whole, batch["allowed"]).exp().sum(2), torch.tensor(1.0), atol=1e-4)
    for step in range(6):
        logits, past = network.decode(heard, past, *(each[:, step : step + 1] for each in told), batch["quarter"])
        assert torch.allclose(logits[:, 0], whole[:, step], atol=1e-3)


@pytest.fixture
def data(tmp_path):
    np.save(tmp_path / "a.pitch-spectra.npy", np.random.default_rng(0).integers(0, 99, (200, 595), np.uint8))
    (tmp_path / "a.notes.csv").write_text("onset,offset,pitch\n0.5,1.0,40\n1.0,2.0,33\n")
    Line(120, [Word(0.5, 40, "4"), Word(1.0, 33, "2")], 2.0).write(tmp_path / "a.line.json")
    return tmp_path


def train(model, data, run, *options):
    small = ["--notes-model", str(BUNDLED / "notes"), "--width", "16", "--batch", "2", "--steps", "3"]
    return main(["sequence", "train", model, str(data), "--run", str(data / run), *small, *options])


@pytest.mark.parametrize(("model", "kind"), [("bass", "lilypond"), ("piano", "timeshift")])
def test_a_run_repeats_exactly_and_exports_with_its_own_notes_model(model, kind, data):
    assert train(model, data, "one") == train(model, data, "two") == 0
    weights = [read_run(data / run)[1].state_dict() for run in ("one", "two")]
    assert all(torch.equal(weights[0][name], weights[1][name]) for name in weights[0])
    (data / "manifest.json").write_text(json.dumps({"formatVersion": 1, "kind": kind, "features": []}))
    assert main(["sequence", "export", str(data / "one"), "--out", str(data / "mine"), "--like", str(data)]) == 0
    manifest = json.loads((data / "mine/manifest.json").read_text())
    assert (manifest["name"], sorted(manifest["files"])) == ("mine", ["decoder.onnx", "encoder.onnx", "model.onnx"])
    assert (data / "mine/model.onnx").read_bytes() == (BUNDLED / "notes/model.onnx").read_bytes()


def test_mistakes_are_named(data, capsys):
    assert train("piano", data, "run", "--core", "lstm") == 0
    assert train("piano", data, "run") == 1
    assert (
        main(["sequence", "export", str(data / "run"), "--out", str(data / "m"), "--like", str(BUNDLED / "notes")]) == 1
    )
    assert train("piano", data, "other", "--front", "atrous") == 1
    assert train("bass", data, "third", "--notes-model", str(BUNDLED / "cnn")) == 1
    errors = capsys.readouterr().err
    for cause in (
        "is a run of",
        "runs only the core transformer",
        "no filtered-stft",
        "not a notes model",
    ):
        assert cause in errors
