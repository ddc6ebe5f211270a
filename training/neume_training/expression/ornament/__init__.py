"""Ornaments and breaths of the Irish flute."""
