"""Trains the small network with which the score service finds beats and bars."""
