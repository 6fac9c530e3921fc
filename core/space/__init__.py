"""Places, grids, polygons, supports and the neighbour search."""
