"""What everything else stands on: errors, notes, sources, units, limits and the list of analyses."""
