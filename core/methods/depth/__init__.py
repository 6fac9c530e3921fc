"""Soil sampled by horizons: splines to standard intervals, and one model in three dimensions."""
