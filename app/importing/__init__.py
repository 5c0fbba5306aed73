"""Readers and writers of the files that managers bring and take away."""
