"""The operator's schedule for a shared battery (Hutty et al. 2021, Eq. 11)."""
