"""Makes the 8-bit copy of a graph that the product runs on a CPU, about three times as fast."""

import logging
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
from onnxruntime import quantization
from scipy import special

from neume_training.common import Array, BadInputError
from neume_training.learn.data import Batches, load
from neume_training.learn.recipes import Recipe
from neume_training.learn.rounding import round_convolutions

_OPERATORS = ["Conv", "Relu", "Add", "Concat", "Slice", "MaxPool", "Pad", "Reshape", "Transpose"]
CALIBRATION_BATCHES = 24
_TOLERANCE = 0.04
"""The most that outputs above a tenth may differ on average."""


class _Feeds:
    """Feeds the calibrator, which finds each tensor's range."""

    def __init__(self, feeds: list[dict[str, Array]]) -> None:
        self._rest: Iterator[dict[str, Array]] = iter(feeds)

    def get_next(self) -> dict[str, Array] | None:
        return next(self._rest, None)


def _session(path: Path, folded: Path | None = None) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    if folded:
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_ENABLE_BASIC
        options.optimized_model_filepath = str(folded)
    return onnxruntime.InferenceSession(path, options)


def quantised(
    graph: Path, feeds: list[dict[str, Array]], logit_range: tuple[float, float], outputs: list[str], heads: str = ""
) -> bytes:
    """Weights get a scale for each channel, and activations the ranges that they have on `feeds`.

    The weights fill 7 bits. With 8, the quick kernels overflow on x86 processors that lack VNNI.

    The logits are those of the convolutions whose names have `heads` in them, or else of the last. Beyond
    `logit_range` a probability is as good as 0 or 1, and steps are better spent within it. The `outputs` are
    checked against the exact graph's.
    """
    limits = {"rmin": np.array(logit_range[0], np.float32), "rmax": np.array(logit_range[1], np.float32)}
    with tempfile.TemporaryDirectory() as scratch:
        folded, result = Path(scratch, "folded.onnx"), Path(scratch, "int8.onnx")
        exact = _session(graph, folded)
        model = onnx.load(folded)
        round_convolutions(model, feeds)
        onnx.save(model, folded)
        convolutions = [node for node in model.graph.node if node.op_type == "Conv"]
        last = [node for node in convolutions if heads in node.name] if heads else convolutions[-1:]
        logging.getLogger().setLevel(logging.ERROR)
        quantization.quantize_static(
            folded,
            result,
            _Feeds(feeds),
            per_channel=True,
            reduce_range=True,
            activation_type=quantization.QuantType.QUInt8,
            op_types_to_quantize=_OPERATORS,
            extra_options={"CalibMovingAverage": True, "TensorQuantOverrides": {n.output[0]: [limits] for n in last}},
        )
        rough = _session(result)
        for name in outputs:
            wanted, found = (np.array([s.run([name], feed) for feed in feeds]) for s in (exact, rough))
            wanted, found = (special.expit(wanted), special.expit(found)) if wanted.min() < 0 else (wanted, found)
            heard = np.maximum(wanted, found) > 0.1
            if (difference := np.abs(wanted - found)[heard].sum() / max(1, heard.sum())) > _TOLERANCE:
                raise BadInputError(f"in 8 bits, {name} outputs are off by {difference:.2f}; export without --int8")
        return result.read_bytes()


def quantise(recipe: Recipe, graph: Path, folders: list[Path]) -> bytes:
    """For a model of notes or onsets, calibrated on labelled folders."""
    batches = Batches(recipe, load(recipe, folders), seed=1)
    feeds = [{recipe.feature: batches.at(step)[0].astype(np.uint8)} for step in range(CALIBRATION_BATCHES)]
    checked = sorted({"onset", recipe.onsets_output or "onset"})
    return quantised(graph, feeds, (-7, 5), checked, "head_" if recipe.name == "trunk" else "")
