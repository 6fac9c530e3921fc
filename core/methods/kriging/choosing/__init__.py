"""The automatic choices, each returned with its reason."""
