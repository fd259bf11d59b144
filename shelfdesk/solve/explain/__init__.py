"""Says why a rack has no plan, in a planner's words, and what would mend it."""
