"""Gaussian random fields, conditioned on samples or not."""
