"""The Jura survey, laid out for cokriging as in tests/oracles/cokriging.R."""

import numpy as np

from soilkrige.core import Samples
from support.data import samples_from

NUGGET = "[0.25 0.6 -3; 0.6 11 -14; -3 -14 150]"
SHORT = "[0.4 1.2 -8; 1.2 12 -35; -8 -35 400]"
LONG = "[0.2 3 -6; 3 60 -120; -6 -120 380]"
NESTED = f"nugget({NUGGET}) + spherical({SHORT}, 0.2) + spherical({LONG}, 1.3)"
_PARTS = {"all": ["prediction"], "some": ["prediction", "validation"], "none": ["validation"]}


def jura(field, shared="all"):
    """A field at sites of which all, some or none are the 259 of the prediction set."""
    parts = [samples_from(f"jura_{each}.csv", field, "Xloc", "Yloc") for each in _PARTS[shared]]
    return Samples(
        np.vstack([each.points for each in parts]), np.concatenate([each.values for each in parts])
    )


def cadmium_nickel_minus_zinc(shared):
    zinc = jura("Zn", shared)
    return [jura("Cd"), jura("Ni", shared), zinc.with_values(-zinc.values)]
