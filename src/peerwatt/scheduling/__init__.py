"""How any equipment is run: one problem, its reference in Pyomo, and the fast ways to solve it."""
