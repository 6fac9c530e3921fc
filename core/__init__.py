"""Geostatistics on arrays, with numpy and scipy only.

The names below are the public interface; every module inside is free to change. Their examples
assume `import numpy as np` and `from soilkrige.core import *`.
"""

from .assessment.assessment import Assessment
from .assessment.cross_validation import Validation, leave_one_out
from .assessment.folds import Scheme
from .data.samples import Samples
from .data.table import Table
from .data.transforms import make_transform
from .farm.cleaning_rules import CleaningRules
from .farm.rate_needs import ParcelMaps
from .farm.rates import prescribe_rates
from .farm.resurveys import fit_parcels_in_time
from .farm.tracks import clean_readings, clean_track
from .farm.zoned_parcels import zone_parcels
from .farm.zones import find_zones
from .inference.experimental import ExperimentalVariogram, experimental_variogram
from .inference.lags import Direction, Lags
from .kriging.predictor import Predictor
from .methods.cokriging.automatic import fit_cokriging
from .methods.comparison.study import compare_interpolators
from .methods.depth.automatic import fit_depth
from .methods.depth.horizons import Horizons
from .methods.depth.splines import harmonise
from .methods.kriging.choosing.automatic import FittedModel, fit_model
from .methods.kriging.fit import fit_kriging
from .methods.kriging.kriger import Kriger
from .methods.kriging.neighbourhood import choose_search
from .methods.kriging.options import FitOptions
from .methods.parcels.fit import fit_parcels
from .methods.repeated.automatic import fit_in_time
from .methods.repeated.model import TimeModel, TimeTerm
from .methods.risk.automatic import fit_disjunctive, fit_indicators
from .methods.simulation.predictor import fit_simulation
from .methods.soilmap.fitting import classify_delineations, fit_soil_map
from .methods.stock.automatic import fit_stock
from .methods.stock.change import fit_stock_change
from .methods.texture.automatic import fit_depth_texture, fit_texture
from .model.formula import parse_formula
from .model.kriging_model import KrigingModel
from .model.prediction import Prediction
from .model.variogram import Structure, VariogramModel
from .runtime import Cancelled, InputError, LimitError, ModelError, Note, Progress, SoilKrigeError
from .space.barriers import Barriers
from .space.grid import Grid
from .space.search import Search
from .surveys.design.components import analyse_nested
from .surveys.design.infill import plan_infill
from .surveys.design.layout import plan_grid
from .surveys.design.nested import plan_nested
from .surveys.design.spacing import plan_spacing
from .surveys.exploration import explore_samples
from .surveys.transect.study import analyse_transect
from .surveys.variography import study_variogram

__all__ = [
    "Assessment",
    "Barriers",
    "Cancelled",
    "CleaningRules",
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
    "ParcelMaps",
    "Prediction",
    "Predictor",
    "Progress",
    "Samples",
    "Scheme",
    "Search",
    "SoilKrigeError",
    "Structure",
    "Table",
    "TimeModel",
    "TimeTerm",
    "Validation",
    "VariogramModel",
    "analyse_nested",
    "analyse_transect",
    "choose_search",
    "classify_delineations",
    "clean_readings",
    "clean_track",
    "compare_interpolators",
    "experimental_variogram",
    "explore_samples",
    "find_zones",
    "fit_cokriging",
    "fit_depth",
    "fit_depth_texture",
    "fit_disjunctive",
    "fit_in_time",
    "fit_indicators",
    "fit_kriging",
    "fit_model",
    "fit_parcels",
    "fit_parcels_in_time",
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
    "prescribe_rates",
    "study_variogram",
    "zone_parcels",
]
