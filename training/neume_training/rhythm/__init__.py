"""Trains the small networks with which the score service finds beats, bars and hands."""
