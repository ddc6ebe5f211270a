"""Accents, staccato, tenuto and marcato."""
