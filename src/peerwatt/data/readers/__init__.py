"""One module for each publisher's layout."""
