"""Figures and claim values for Zheng et al. (2021)."""
