"""A household's day-ahead schedule for its car (Hutty et al. 2021, Eqs. 16-33)."""
