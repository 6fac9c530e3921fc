"""One file for each algorithm: read, call `core`, write."""

from .cokrige import Cokrige
from .compare import Compare
from .crossvalidate import CrossValidate
from .delineations import Delineations
from .disjunctivekrige import DisjunctiveKrige
from .explore import Explore
from .fitmodel import FitModel
from .indicatorkrige import IndicatorKrige
from .infill import Infill
from .krige import Krige
from .krigefeatures import KrigeFeatures
from .krigesoilmap import KrigeSoilMap
from .nestedanova import NestedAnova
from .nesteddesign import NestedDesign
from .samplegrid import SampleGrid
from .samplespacing import SampleSpacing
from .simulate import Simulate
from .transect import AnalyseTransect
from .variogram import Variogram

ALGORITHMS = [
    Krige,
    KrigeFeatures,
    Cokrige,
    Explore,
    Variogram,
    FitModel,
    CrossValidate,
    Compare,
    AnalyseTransect,
    Delineations,
    KrigeSoilMap,
    IndicatorKrige,
    DisjunctiveKrige,
    Simulate,
    SampleSpacing,
    SampleGrid,
    Infill,
    NestedDesign,
    NestedAnova,
]
