"""Zheng et al. (2021): a market equilibrium, then optimal power flow on the feeder."""
