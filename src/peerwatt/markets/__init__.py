"""Market mechanisms: arrays in, outcome out. No files and no plots."""
