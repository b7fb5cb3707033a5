"""Local trade with private batteries or a central one: Flexi User and Pool Hub (Lüth et al. 2018)."""
