"""MS Project XML in. `document` reads a file, `network` puts it in Muster's terms of tasks and links, and
`merging` makes it a proposal of a workspace."""
