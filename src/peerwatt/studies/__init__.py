"""One package for each paper: it assembles inputs, runs scenarios and returns tidy tables."""
