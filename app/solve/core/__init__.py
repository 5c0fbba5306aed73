"""What every method works with: the request, the search, its stop and its archive."""
