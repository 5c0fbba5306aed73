"""Between what a user types in a form and JSON data."""
