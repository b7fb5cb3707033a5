"""The price at which no buyer or seller would trade differently (Zheng et al. 2021, Eqs. 1-19)."""
