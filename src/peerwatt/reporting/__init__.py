"""Plot style, verdicts and the report. Nothing here knows a paper or a community."""
