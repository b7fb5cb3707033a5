"""Figures and claim values for Hutty et al. (2021)."""
