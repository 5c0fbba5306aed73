"""Changing a workspace one item at a time.

`forms` turn an item into typed text and back, `change.apply` makes the next workspace, and `saving.save` is
the one place where an edit is written. All but `saving` are pure.
"""
