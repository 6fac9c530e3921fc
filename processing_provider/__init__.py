"""The Processing algorithms: QGIS layers in, `core` in between, layers and reports out."""
