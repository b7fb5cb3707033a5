"""Any community under any market."""
