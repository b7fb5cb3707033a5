"""Alvaro-Hermana et al. (2016): trading between parked electric cars."""
