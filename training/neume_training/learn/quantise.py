"""Makes the 8-bit copy of a graph that the product runs on a CPU, about three times as fast."""

import logging
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
from onnxruntime import quantization

from neume_training.common import Array, BadInputError
from neume_training.learn.data import Batches, load
from neume_training.learn.recipes import Recipe

_OPERATORS = ["Conv", "Relu", "Add", "Concat", "Slice", "MaxPool", "Pad", "Reshape", "Transpose"]
_CALIBRATION_BATCHES = 24
_TOLERANCE = 0.04
"""The most that outputs above a tenth may differ on average."""


class _Crops:
    """Feeds the calibrator, which finds each tensor's range."""

    def __init__(self, recipe: Recipe, folders: list[Path]) -> None:
        batches = Batches(recipe, load(recipe, folders), seed=1)
        self.feeds = [{recipe.feature: batches.at(step)[0].astype(np.uint8)} for step in range(_CALIBRATION_BATCHES)]
        self._rest: Iterator[dict[str, Array]] = iter(self.feeds)

    def get_next(self) -> dict[str, Array] | None:
        return next(self._rest, None)


def _session(path: Path, folded: Path | None = None) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    options.add_session_config_entry("session.x64quantprecision", "1")
    if folded:
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_ENABLE_BASIC
        options.optimized_model_filepath = str(folded)
    return onnxruntime.InferenceSession(path, options)


def _logits(graph: Path) -> str:
    model = onnx.load(graph)
    return str([node for node in model.graph.node if node.op_type == "Conv"][-1].output[0])


def quantise(recipe: Recipe, graph: Path, folders: list[Path]) -> bytes:
    """Weights get a scale for each channel, and activations the ranges that they have on `folders`."""
    crops = _Crops(recipe, folders)
    # Beyond these, a probability is as good as 0 or 1, and steps are better spent between them.
    logit_range = {"rmin": np.array(-7, np.float32), "rmax": np.array(5, np.float32)}
    with tempfile.TemporaryDirectory() as scratch:
        folded, result = Path(scratch, "folded.onnx"), Path(scratch, "int8.onnx")
        exact = _session(graph, folded)
        logging.getLogger().setLevel(logging.ERROR)
        quantization.quantize_static(
            folded,
            result,
            crops,
            per_channel=True,
            activation_type=quantization.QuantType.QUInt8,
            op_types_to_quantize=_OPERATORS,
            extra_options={"CalibMovingAverage": True, "TensorQuantOverrides": {_logits(folded): [logit_range]}},
        )
        rough = _session(result)
        wanted, found = (np.array([s.run(["onset"], feed) for feed in crops.feeds]) for s in (exact, rough))
        heard = np.maximum(wanted, found) > 0.1
        if (difference := np.abs(wanted - found)[heard].sum() / max(1, heard.sum())) > _TOLERANCE:
            raise BadInputError(f"in 8 bits, onset outputs are off by {difference:.2f}; export without --int8")
        return result.read_bytes()
