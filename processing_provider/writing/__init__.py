"""The one delivery: predictions become rasters, tables and styles."""
