"""Meinke et al. (2020): demand shifting under SDR prices, and matching by distance."""
