"""Figures and claim values for Alvaro-Hermana et al. (2016)."""
