"""A first look at a survey."""
