"""Works out what the load combinations of a model are made of."""
