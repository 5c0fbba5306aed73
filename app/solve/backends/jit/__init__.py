"""What the compiled local searches for discrete and for dedicated workspaces share."""
