"""How much of the gain from trading is left on one street, once the papers' ideal terms are given up."""
