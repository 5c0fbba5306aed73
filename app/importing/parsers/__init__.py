"""Numbers, dates and words as people type them. Each parser raises `InputError` on what it cannot read."""
