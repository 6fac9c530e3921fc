"""Kriging one variable, and the way back to the units of the field."""
