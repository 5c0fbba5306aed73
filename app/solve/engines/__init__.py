"""The algorithms behind `auto` and `exact`, one package for each kind of workspace."""
