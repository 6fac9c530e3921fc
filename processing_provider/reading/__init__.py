"""The one reader: any file or layer becomes a table, and its rows a survey in the working CRS."""
