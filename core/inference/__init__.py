"""The one likelihood and the search for its peak; experimental variograms."""
