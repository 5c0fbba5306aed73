"""Deciding between plans: what the pages and the API for trade-offs, steering and questions share."""
