"""Kriging with a soil map, after Boucneau and others (1998, Eur. J. Soil Sci. 49, 213–229)."""
