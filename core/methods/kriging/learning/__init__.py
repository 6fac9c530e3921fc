"""A mean learnt from covariates, whose residuals the one kriging system takes."""
