"""Workspaces as sheets. `layout` declares the sheets and columns, for both reading and writing.

Reading goes in steps that each keep cell addresses: `recognition` finds each grid's table and maps its
columns, `cells` interprets the cells, `assembly` builds a `Draft`, and the draft validates itself.
An update starts its draft from the workspace, and `app.importing.origins` tells it which sheet gave what.
"""
