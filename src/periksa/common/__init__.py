"""Holds what every package needs: messages and their places, files, units, numbers and worker processes."""
