"""Opens graphs in ONNX Runtime."""

from pathlib import Path

import onnxruntime


def one_thread_session(graph: Path | bytes) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    return onnxruntime.InferenceSession(graph, options)
