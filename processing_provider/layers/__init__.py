"""QGIS layers to arrays, and arrays to rasters, tables and styles."""
