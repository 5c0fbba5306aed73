"""One module or package for each method. `app.solve.core.registry` says what each must hold."""
