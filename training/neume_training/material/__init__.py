"""Sample libraries and scores: where they come from, and their preparation for the synthesiser."""
