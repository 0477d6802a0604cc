"""Offers the public Python interface, on which the commands are built too."""
