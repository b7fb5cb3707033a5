"""The two ways to HiGHS: a Pyomo model, or a sparse matrix."""
