"""Importing in the browser and through the API: pending uploads, their preview and the user's answers."""
