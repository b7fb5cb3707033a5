"""A heat pump with a thermal store, run at its owner's least cost."""
