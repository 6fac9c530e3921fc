"""The one covariance: a sum of terms, each a variogram times factors, over any supports."""
