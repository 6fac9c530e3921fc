"""Observations and the samples that make them; transforms and drift."""
