"""What all features share: rendering, paging, forms, errors and middleware."""
