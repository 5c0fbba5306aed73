"""What each field of a workspace is."""
