"""Named changes to a workspace, kept apart from its data."""
