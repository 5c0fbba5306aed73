"""Starting, watching and repeating a search for plans."""
