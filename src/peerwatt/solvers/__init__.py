"""Solving a Pyomo model, or a programme held as a sparse matrix."""
