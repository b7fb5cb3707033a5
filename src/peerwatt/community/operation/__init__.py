"""Who runs the equipment: each member alone, by bidding, or centrally."""
