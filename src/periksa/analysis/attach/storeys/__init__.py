"""Takes the weights, loads and results of the storeys from a model."""
