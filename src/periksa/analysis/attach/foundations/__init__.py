"""Makes footings and pile caps of the supports of a model, and loads them with its reactions."""
