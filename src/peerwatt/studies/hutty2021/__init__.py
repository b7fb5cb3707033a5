"""Hutty et al. (2021): P2P trading among 50 homes with PV and EVs."""
