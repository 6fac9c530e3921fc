"""The probability of exceeding a threshold: indicator and disjunctive kriging."""
