"""Plot style, figures, claims and the report."""
