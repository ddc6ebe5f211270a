"""Synthesises labelled music, trains Neume's models on it and exports them as ONNX."""
