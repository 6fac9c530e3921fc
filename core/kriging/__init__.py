"""The one kriging system, and the Predictor that every method is fitted to."""
