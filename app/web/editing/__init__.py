"""Editing a plan by hand: teams, dates and locks."""
