"""Runs the command line as `python -m periksa`."""

from periksa.cli import main

main()
