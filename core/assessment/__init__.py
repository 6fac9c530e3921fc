"""How well a model predicts samples that it has not seen, and the verdict."""
