"""A survey before it is mapped: its design, a first look, its variogram, its transects."""
