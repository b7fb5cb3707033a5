"""Every market on one community, on equal terms."""
