"""The public Python interface, on which the commands are built too. Its fields are those of the JSON."""
