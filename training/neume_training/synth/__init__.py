"""The synthesiser: players, instruments and rooms that make labelled scenes."""
