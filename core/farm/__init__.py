"""Management zones, and the cleaning of sensor tracks."""
