"""Teams and dates that were set by hand, read off the user's own data and the data that was solved."""
