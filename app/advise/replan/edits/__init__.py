"""Edits that a planner makes to a plan by hand. Each becomes overrides, or is refused with its cause."""
