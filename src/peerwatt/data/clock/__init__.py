"""Stamps, zones, steps and gaps."""
