"""Why a search has no plan, or a project can be in none."""
