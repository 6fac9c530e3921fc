"""Mass per area to a depth, its totals, and its change between two surveys."""
