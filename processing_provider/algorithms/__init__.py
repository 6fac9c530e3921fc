"""One file for each algorithm: read, call `core`, write."""

from .compare import Compare
from .crossvalidate import CrossValidate
from .explore import Explore
from .fitmodel import FitModel
from .krige import Krige
from .krigefeatures import KrigeFeatures
from .variogram import Variogram

ALGORITHMS = [
    Krige,
    KrigeFeatures,
    Explore,
    Variogram,
    FitModel,
    CrossValidate,
    Compare,
]
