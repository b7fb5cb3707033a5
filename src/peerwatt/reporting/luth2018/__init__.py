"""Figures and claim values for Lüth et al. (2018)."""
