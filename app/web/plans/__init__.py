"""Reading and downloading a plan."""
