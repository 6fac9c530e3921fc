"""Kriging beside the simpler interpolators, on the same held-out samples."""
