"""Counts a model's arithmetic, and sets its speed beside the most that one core does in ONNX Runtime."""

import time
from pathlib import Path

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper

from neume_training.common import Array
from neume_training.learn.recipes import Recipe
from neume_training.learn.runtime import one_thread_session

SECONDS = 20
"""About a default chunk with its context."""
_SIDE = 1024
_TRIES = 30


def _quickest(graph: bytes, feed: dict[str, Array]) -> float:
    session, times = one_thread_session(graph), []
    for _ in range(_TRIES):
        started = time.perf_counter()
        session.run(None, feed)
        times.append(time.perf_counter() - started)
    return min(times)


def multiplications(graph: Path, feed: dict[str, Array]) -> int:
    """In the convolutions, where nearly all of them are."""
    model = onnx.load(graph)
    pairs = [(node.input[1], node.output[0]) for node in model.graph.node if node.op_type == "Conv"]
    names = [name for pair in pairs for name in pair]
    model.graph.output.extend(helper.make_empty_tensor_value_info(name) for name in names)
    values = one_thread_session(model.SerializeToString()).run(names, feed)
    return sum(weights[0].size * output.size for weights, output in zip(values[::2], values[1::2], strict=True))


def peak_rate() -> float:
    """Multiplications a second in one large product of 8-bit matrices."""
    graph = helper.make_graph(
        [helper.make_node("MatMulInteger", ["a", "b"], ["product"])],
        "peak",
        [helper.make_tensor_value_info("a", TensorProto.UINT8, [_SIDE, _SIDE])],
        [helper.make_tensor_value_info("product", TensorProto.INT32, [_SIDE, _SIDE])],
        [numpy_helper.from_array(np.ones((_SIDE, _SIDE), np.int8), "b")],
    )
    model = helper.make_model(graph, ir_version=8, opset_imports=[helper.make_opsetid("", 17)])
    return _SIDE**3 / _quickest(model.SerializeToString(), {"a": np.ones((_SIDE, _SIDE), np.uint8)})


def report(recipe: Recipe, model: Path) -> str:
    feed = {recipe.feature: np.full((1, SECONDS * recipe.frame_rate, recipe.width), 50, np.uint8)}
    count, peak = multiplications(model / "model.onnx", feed), peak_rate()
    lines = [f"{count / SECONDS / 1e6:.0f} million multiplications for a second of audio"]
    lines.append(f"An 8-bit matrix product: {peak / 1e9:.0f} billion a second")
    for graph in sorted(model.glob("model*.onnx")):
        rate = count / _quickest(graph.read_bytes(), feed)
        lines.append(f"{graph.name}: {rate / 1e9:.0f} billion a second, {rate / peak:.0%} of that")
    return "\n".join(lines)
