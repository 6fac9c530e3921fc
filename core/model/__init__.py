"""The one covariance, a sum of variograms times factors; formulas and model files."""
