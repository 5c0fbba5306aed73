"""The papers' methods, and what only they use."""
