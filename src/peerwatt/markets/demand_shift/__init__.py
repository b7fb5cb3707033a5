"""Peers who shift their demand in answer to SDR prices (Meinke et al. 2020, Eqs. 3-15)."""
