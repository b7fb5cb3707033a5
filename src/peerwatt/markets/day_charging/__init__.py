"""A driver's least-cost charging between trips (Alvaro-Hermana et al. 2016, Eqs. 1-7)."""
