"""Read MS Project XML. `document` parses a file, and `network` turns it into a `Schedule` of tasks and links.

`app.importing.building.msproject` then makes that a proposal of a workspace.
"""
