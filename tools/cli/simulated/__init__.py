"""The board on which `onled run` runs a program, in this CPython process."""
