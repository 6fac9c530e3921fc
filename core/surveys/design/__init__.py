"""Planning surveys: grids, further samples, and nested schemes with their analysis."""
