"""The one kriging system, its neighbour search, its supports and its tile runner."""
