"""Makes what `periksa init` writes. All of it comes from the forms, so a new input appears by itself."""
