"""From the typed outline to a checked boundary, with a condition on each edge and its corners."""
