"""Measures, the answer in words, figures and the page."""
