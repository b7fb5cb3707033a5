"""The physics of generators, cars and batteries."""
