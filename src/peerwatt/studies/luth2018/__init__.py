"""Lüth et al. (2018): batteries in a local market of four homes."""
