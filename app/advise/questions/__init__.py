"""The questions that can be asked about a plan. `kinds` lists them."""
