"""Reads trained weights back from an exported graph, so that a shipped model is also a checkpoint."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import onnx
from google.protobuf.message import DecodeError
from onnx import numpy_helper

from neume_training.common import Array, BadInputError

_T = TypeVar("_T")


def _torch_gate_order(gates: Array) -> Array:
    """ONNX keeps an LSTM's gates as input, output, forget, cell; PyTorch as input, forget, cell, output."""
    entry, output, forget, cell = np.split(gates, 4)
    return np.concatenate([entry, forget, cell, output])


def _fits(narrow: tuple[int, ...], wide: tuple[int, ...]) -> bool:
    return len(narrow) == len(wide) and narrow[2:] == wide[2:] and all(np.less_equal(narrow, wide))


def _widened(narrow: Array, fresh: Array) -> Array:
    """Keeps what the narrow layer computes: its channels ignore the new ones, which start as in `fresh`."""
    wide = fresh.copy()
    wide[: len(narrow)] = 0
    wide[tuple(slice(size) for size in narrow.shape)] = narrow
    return wide


def read_graph(path: Path) -> onnx.GraphProto:
    try:
        return onnx.load(path / "model.onnx" if path.is_dir() else path).graph
    except DecodeError as error:
        raise BadInputError(f"{path}: not an ONNX model") from error


def lstm_weights(node: onnx.NodeProto, stored: Mapping[str, Array], module: str, layer: int = 0) -> dict[str, Array]:
    """The weights of a bidirectional LSTM node, under PyTorch's names for that layer of a module."""
    inputs, recurrent, biases = (stored[name] for name in node.input[1:4])
    found = {}
    for way, ending in enumerate((f"l{layer}", f"l{layer}_reverse")):
        arrays = [inputs[way], recurrent[way], *np.split(biases[way], 2)]
        for name, array in zip(("weight_ih", "weight_hh", "bias_ih", "bias_hh"), arrays, strict=True):
            found[f"{module}.{name}_{ending}"] = _torch_gate_order(array)
    return found


def weights_of(path: Path, expected: Mapping[str, Any], convert: Callable[[Array], _T]) -> dict[str, _T]:
    """The graph's weights for each name in `expected`, a state dictionary of the same network.

    The graph's layers may have fewer channels than the network's.
    """
    graph = read_graph(path)
    found = {t.name.removeprefix("network."): numpy_helper.to_array(t) for t in graph.initializer}
    for layer, node in enumerate(n for n in graph.node if n.op_type == "LSTM"):
        found |= lstm_weights(node, found, "memory", layer)
    for name, weight in expected.items():
        if name not in found or not _fits(found[name].shape, tuple(weight.shape)):
            raise BadInputError(f"{path}: has no weight {name} of the right shape; is it another kind of model?")
    return {name: convert(_widened(found[name], np.asarray(weight))) for name, weight in expected.items()}
