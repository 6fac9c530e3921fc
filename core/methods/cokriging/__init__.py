"""Cokriging: a sparse variable estimated with the help of others."""
