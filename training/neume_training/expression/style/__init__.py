"""Finger, pick, muted and slap bass."""
