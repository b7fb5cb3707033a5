"""Seeded generators of raw files, which the real readers then read."""
