"""Geostatistics on arrays, with numpy and scipy only.

The names below are the public interface; every module inside is free to change. Their examples
assume `import numpy as np` and `from soilkrige.core import *`.
"""

from .advice.automatic import FittedModel, fit_model
from .advice.comparing import compare_interpolators
from .advice.kriging import fit_kriging
from .advice.neighbourhood import choose_search
from .advice.options import FitOptions
from .cokriging.automatic import fit_cokriging
from .data.samples import Samples
from .data.table import Table
from .data.transforms import make_transform
from .depth.automatic import fit_depth
from .depth.horizons import Horizons
from .depth.splines import harmonise
from .design.components import analyse_nested
from .design.infill import plan_infill
from .design.layout import plan_grid
from .design.nested import plan_nested
from .design.spacing import plan_spacing
from .farm.parcels import fit_parcels
from .farm.tracks import clean_readings
from .farm.zones import find_zones
from .geometry.barriers import Barriers
from .geometry.grid import Grid
from .geometry.search import Search
from .kriging.prediction import Prediction
from .kriging.predictor import Predictor
from .prediction.kriger import Kriger
from .risk.automatic import fit_disjunctive, fit_indicators
from .runtime import Cancelled, InputError, LimitError, ModelError, Note, Progress, SoilKrigeError
from .simulation.predictor import fit_simulation
from .soilmap.fitting import classify_delineations, fit_soil_map
from .stock.automatic import fit_stock
from .stock.change import fit_stock_change
from .surveys.exploration import explore_samples
from .texture.automatic import fit_depth_texture, fit_texture
from .transect.study import analyse_transect
from .validation.assessment import Assessment
from .validation.cross_validation import Validation, leave_one_out
from .validation.folds import Scheme
from .variogram.experimental import ExperimentalVariogram, experimental_variogram
from .variogram.formula import parse_formula
from .variogram.kriging_model import KrigingModel
from .variogram.lags import Direction, Lags
from .variogram.model import Structure, VariogramModel
from .variography.study import study_variogram

__all__ = [
    "Assessment",
    "Barriers",
    "Cancelled",
    "Direction",
    "ExperimentalVariogram",
    "FitOptions",
    "FittedModel",
    "Grid",
    "Horizons",
    "InputError",
    "Kriger",
    "KrigingModel",
    "Lags",
    "LimitError",
    "ModelError",
    "Note",
    "Prediction",
    "Predictor",
    "Progress",
    "Samples",
    "Scheme",
    "Search",
    "SoilKrigeError",
    "Structure",
    "Table",
    "Validation",
    "VariogramModel",
    "analyse_nested",
    "analyse_transect",
    "choose_search",
    "classify_delineations",
    "clean_readings",
    "compare_interpolators",
    "experimental_variogram",
    "explore_samples",
    "find_zones",
    "fit_cokriging",
    "fit_depth",
    "fit_depth_texture",
    "fit_disjunctive",
    "fit_indicators",
    "fit_kriging",
    "fit_model",
    "fit_parcels",
    "fit_simulation",
    "fit_soil_map",
    "fit_stock",
    "fit_stock_change",
    "fit_texture",
    "harmonise",
    "leave_one_out",
    "make_transform",
    "parse_formula",
    "plan_grid",
    "plan_infill",
    "plan_nested",
    "plan_spacing",
    "study_variogram",
]
