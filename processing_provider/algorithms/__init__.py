"""One file for each algorithm: read, call `core`, write."""

from .depth.harmonise import Harmonise
from .depth.krigedepth import KrigeDepth
from .depth.krigetexture import KrigeTexture
from .depth.stock import Stock
from .design.infill import Infill
from .design.nestedanova import NestedAnova
from .design.nesteddesign import NestedDesign
from .design.samplegrid import SampleGrid, SampleSpacing
from .farm.clean import Clean
from .farm.krigemany import KrigeMany
from .farm.prescribe import Prescribe
from .farm.zones import ManagementZones
from .map.cokrige import Cokrige
from .map.krige import Krige
from .map.krigefeatures import KrigeFeatures
from .model.compare import Compare
from .model.crossvalidate import CrossValidate
from .model.explore import Explore
from .model.fitmodel import FitModel
from .model.readsheet import ReadSheet
from .model.transect import AnalyseTransect
from .model.variogram import Variogram
from .risk.disjunctivekrige import DisjunctiveKrige
from .risk.indicatorkrige import IndicatorKrige
from .risk.simulate import Simulate
from .soilmap.delineations import Delineations
from .soilmap.krigesoilmap import KrigeSoilMap

ALGORITHMS = [
    Krige,
    KrigeFeatures,
    Cokrige,
    ReadSheet,
    KrigeMany,
    Clean,
    ManagementZones,
    Prescribe,
    Explore,
    Variogram,
    FitModel,
    CrossValidate,
    Compare,
    AnalyseTransect,
    Delineations,
    KrigeSoilMap,
    KrigeDepth,
    KrigeTexture,
    Stock,
    Harmonise,
    IndicatorKrige,
    DisjunctiveKrige,
    Simulate,
    SampleSpacing,
    SampleGrid,
    Infill,
    NestedDesign,
    NestedAnova,
]
