"""Build or update a workspace from interpreted tables, and turn a workspace back into rows.

Reading goes in steps that each keep cell addresses: `mapping.recognition` finds each grid's table and maps
its columns, `mapping.cells` interprets the cells, `assembly` builds a `Draft`, and the draft validates
itself. An update starts its draft from the workspace, and `app.importing.origins` tells it which sheet gave
what.
"""
