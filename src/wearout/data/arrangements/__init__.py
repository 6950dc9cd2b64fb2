"""Records that are not a row of ages for each unit, turned into such rows."""
