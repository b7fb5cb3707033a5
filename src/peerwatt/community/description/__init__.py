"""The community file, and what is assembled from it."""
