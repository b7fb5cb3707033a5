"""Figures and the page for a comparison of markets."""
