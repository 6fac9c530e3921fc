"""Samples along lines: correlation, spectrum, models, drift and kriging in one dimension."""
