"""What each sheet and column of a file is, and what its cells say."""
