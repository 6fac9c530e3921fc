"""One file for each algorithm: read, call `core`, write."""

from .krige import Krige
from .krigefeatures import KrigeFeatures

ALGORITHMS = [
    Krige,
    KrigeFeatures,
]
