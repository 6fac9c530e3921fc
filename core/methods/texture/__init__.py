"""Sand, silt and clay as one composition, and the texture classes."""
