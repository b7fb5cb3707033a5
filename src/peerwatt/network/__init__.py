"""Radial feeders: power flow, and optimal power flow by the branch-flow model."""
