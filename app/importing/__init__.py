"""Read the files that managers bring, and build or update a workspace from them."""
