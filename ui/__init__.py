"""The variogram workbench. It shows and edits; every statistic comes from `core`."""
