"""Rounds a graph's convolutions to few bits so that each weight makes up for the errors of those before it.

The method is GPTQ (Frantar and others, 2023). It matters most where a kernel holds a residual's identity, whose 1
leaves only a few steps for the other weights.
"""

import copy
import itertools

import numpy as np
import onnx
from onnx import numpy_helper

from neume_training.common import Array
from neume_training.learn.runtime import one_thread_session

STEPS = 64
"""On each side of zero, in ONNX Runtime's reduced range."""
_DAMPING = 0.01
_ROWS_A_FEED = 1500


def _patches(node: onnx.NodeProto, x: Array, kernel: tuple[int, ...]) -> Array:
    """Some of what the kernel reads, one place to a row. Strides are ignored, as they hardly change the statistics."""
    given = {attribute.name: list(attribute.ints) for attribute in node.attribute}
    (down, across), (top, left, bottom, right) = given.get("dilations", [1, 1]), given.get("pads", [0] * 4)
    padded = np.pad(x, ((0, 0), (0, 0), (top, bottom), (left, right)))
    places = len(x), padded.shape[2] - down * (kernel[0] - 1), padded.shape[3] - across * (kernel[1] - 1)
    batch, row, column = (np.random.default_rng(n).integers(size, size=_ROWS_A_FEED) for n, size in enumerate(places))
    taps = [padded[batch, :, row + down * i, column + across * j] for i, j in itertools.product(*map(range, kernel))]
    return np.stack(taps, 2).reshape(_ROWS_A_FEED, -1)


def rounded(weights: Array, products: Array) -> Array:
    """`weights` is [outputs, inputs], and `products` the sums of products of those inputs.

    The largest weight of each output stays, since it sets the size of that output's steps.
    """
    order = np.argsort(-np.diag(products))
    products, rest = products[order][:, order], weights[:, order].astype(float)
    damped = products + (_DAMPING * np.diag(products).mean() + 1e-9) * np.eye(len(products))
    spread = np.linalg.cholesky(np.linalg.inv(damped)).T
    step = np.maximum(np.abs(rest).max(axis=1), 1e-12) / STEPS
    largest, original = np.abs(rest).argmax(axis=1), rest.copy()
    for i in range(len(products)):
        nearest = np.where(largest == i, original[:, i], (rest[:, i] / step).round().clip(-STEPS, STEPS) * step)
        rest[:, i:] -= np.outer((rest[:, i] - nearest) / spread[i, i], spread[i, i:])
    return np.asarray(rest[:, np.argsort(order)], np.float32)


def round_convolutions(model: onnx.ModelProto, feeds: list[dict[str, Array]]) -> None:
    """Changes the weights in place, to values that plain rounding then keeps."""
    stored = {tensor.name: tensor for tensor in model.graph.initializer}
    nodes = [
        node
        for node in model.graph.node
        if node.op_type == "Conv"
        and len(stored[node.input[1]].dims) == 4
        and not any(attribute.name == "group" and attribute.i > 1 for attribute in node.attribute)
    ]
    names = sorted({node.input[0] for node in nodes})
    opened = copy.deepcopy(model)
    opened.graph.output.extend(onnx.ValueInfoProto(name=name) for name in names)
    session = one_thread_session(opened.SerializeToString())
    products: list[Array] = [np.zeros(()) for _ in nodes]
    for feed in feeds:
        inputs = dict(zip(names, session.run(names, feed), strict=True))
        for index, node in enumerate(nodes):
            patches = _patches(node, inputs[node.input[0]], tuple(stored[node.input[1]].dims[2:]))
            products[index] = products[index] + patches.T @ patches
    for node, own in zip(nodes, products, strict=True):
        tensor = stored[node.input[1]]
        weights = numpy_helper.to_array(tensor)
        changed = rounded(weights.reshape(len(weights), -1), own).reshape(weights.shape)
        tensor.CopyFrom(numpy_helper.from_array(changed, tensor.name))
