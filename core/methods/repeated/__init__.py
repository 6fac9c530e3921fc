"""Repeated surveys: a map for each time, and of the change."""
