"""`python -m onled_cli`, for when pip's scripts are not on PATH."""

from .main import main

main()
