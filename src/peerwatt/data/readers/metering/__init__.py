"""The steps by which `meters` reads any export of load or generation."""
