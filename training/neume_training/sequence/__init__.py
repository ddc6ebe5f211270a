"""Encoder-decoder models that transcribe by generating tokens, and the data that they learn from."""
