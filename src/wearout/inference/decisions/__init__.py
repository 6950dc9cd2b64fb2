"""From a fit to a decision: the failures to come, and when to replace."""
