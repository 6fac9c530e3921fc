"""Variograms: measured from samples, written as models, and fitted."""
