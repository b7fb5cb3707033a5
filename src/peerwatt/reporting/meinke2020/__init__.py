"""Figures and claim values for Meinke et al. (2020)."""
