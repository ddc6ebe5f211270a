"""How notes were played: accents and articulation, flute ornaments, and bass styles."""
