"""Importing in the browser and through the API: files that wait, answers about them, and their preview."""
