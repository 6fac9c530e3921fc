"""Simulated landscapes with a soil map whose delineations are of known types.

Units are bands, or the cells of a mosaic, bent by a smooth warp. Sizes, contrasts, variograms and
the way a true boundary strays from the mapped one are all drawn at random.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from soilkrige.core import FitOptions, Samples, fit_soil_map, parse_formula
from soilkrige.core.methods.soilmap.survey import MappedSurvey
from soilkrige.core.methods.soilmap.unit_map import UnitMap
from soilkrige.core.space.search import Search
from soilkrige.core.space.supports import Block

SIDE = 10_000.0
KINDS = ("accurate", "inaccurate", "gradual_similar", "gradual_different")
# Courses and periods of `Straying` boundaries. The method was designed without the second lot.
DESIGNED_ON = (
    ("sine", 700),
    ("sine", 2500),
    ("wander", 1200),
    ("wander", 4000),
    ("shift", 1),
    ("fingers", 2000),
)
SET_ASIDE = (
    ("zigzag", 530),
    ("zigzag", 1300),
    ("zigzag", 2500),
    ("rough", 2000),
    ("tilt", 1),
    ("lobes", 2000),
)


@dataclass
class Landscape:
    """`types` is by pair of labels. `in_zone` and `near_gradual` go with `validation`."""

    polygons: list
    labels: list
    types: dict
    samples: Samples
    validation: Samples
    in_zone: np.ndarray
    near_gradual: np.ndarray

    @property
    def soil_map(self):
        return as_map(self.polygons, self.labels)

    def survey(self):
        return mapped_survey(self.samples, self.polygons, self.labels)


def mapped_survey(samples, polygons, labels):
    return MappedSurvey.of(samples, UnitMap(as_map(polygons, labels), samples))


def as_map(polygons, labels="ABCD"):
    return {label: [polygon] for label, polygon in zip(labels, polygons)}


def rectangle(west, south, east, north):
    return [np.array([(west, south), (east, south), (east, north), (west, north)], dtype=float)]


def random_field(random, scale, freedom=1, waves=600):
    """A function of points with unit variance: exponential for 1, smoother for more freedom."""
    spread = np.sqrt(random.chisquare(freedom, (waves, 1)) / freedom)
    numbers, phases = random.normal(size=(waves, 2)) / spread / scale, random.uniform(0, 7, waves)
    return lambda points: np.sqrt(2 / waves) * np.cos(points @ numbers.T + phases).sum(axis=1)


def _stray(random):
    """How far a true boundary lies from the mapped one, and the most that it does."""
    size, period = random.uniform(250, 600), np.exp(random.uniform(np.log(600), np.log(4000)))
    phase, shape = random.uniform(0, 7), random.integers(3)
    rough = random_field(random, period / 5, 5, 60)

    def stray(points, along):
        wave = np.sin(2 * np.pi * along / period + phase)
        return size * (wave, np.arcsin(wave) * 2 / np.pi, 2 * ndtr(rough(points)) - 1)[shape]

    return stray, size


def landscape(seed, kinds=None, count=None, checks=3000):
    """Two to five units, as bands or as a band that abuts the others at junctions."""
    random = np.random.default_rng(seed)
    kinds = list(kinds or random.choice(KINDS, random.integers(1, 5)))
    count = count or int(random.uniform(1000, 2200))
    bend, wavelength = random.choice([0, 1]) * random.uniform(200, 700), random.uniform(5e3, 12e3)
    # The last unit may lie across the ends of all the others, parted from them sharply.
    capped = len(kinds) > 1 and kinds[-1] in KINDS[:2] and random.random() < 0.6
    bands = len(kinds) + 1 - capped
    top = 0.72 * SIDE if capped else SIDE
    points = random.uniform(0, SIDE, (count + checks, 2))

    def warp(northing):
        return bend * np.sin(2 * np.pi * northing / wavelength)

    def field():
        structure = random_field(random, scale, freedom)(points)
        return np.sqrt(1 - nugget) * structure + np.sqrt(nugget) * random.normal(size=len(points))

    scale, freedom = random.uniform(300, 900), random.choice([1, 1, 3])
    nugget, deviation = random.uniform(0.05, 0.4), 5.0
    level, noise = 100.0, field()
    values, levels = level + deviation * noise, [level]
    in_zone, near_gradual = np.zeros((2, len(points)), dtype=bool)
    edges = np.linspace(0, SIDE, bands + 1)
    for edge, kind in zip(edges[1:-1], kinds):
        across = points[:, 0] - edge - warp(points[:, 1])
        before = level + deviation * noise
        if kind in KINDS[:2]:
            level += random.choice([-1, 1]) * random.uniform(4, 8) * deviation
            noise = field() if random.random() < 0.6 else noise
            stray, size = _stray(random) if kind == "inaccurate" else (lambda *_: 0, 0)
            values = np.where(
                across > stray(points, points[:, 1]), level + deviation * noise, values
            )
            in_zone |= (np.abs(across) < size) & (points[:, 1] < top)
        else:
            width = random.uniform(700, min(3000, SIDE / bands))
            shares = (np.clip(across / width + 0.5, 0, 1), ndtr(3 * across / width))
            share = shares[random.integers(2)]
            change = random.choice([0, 1, 1]) * random.uniform(-6, 6) * deviation
            level, factor = level + change, 1.0
            if kind == "gradual_different":
                factor = random.uniform(2, 3) ** (1 if deviation <= 5 else -1)
            eased = share if random.random() < 0.5 else across > 0
            values = values + share * change + eased * (factor - 1) * (before - level + change)
            deviation *= factor
            near_gradual |= (np.abs(across) < 500) & (points[:, 1] < top)
        levels.append(level)

    northings = np.linspace(0, top, 60 if bend else 2)
    sides = [np.column_stack([x + warp(northings) * (0 < x < SIDE), northings]) for x in edges]
    polygons = [[np.vstack([east, west[::-1]])] for west, east in zip(sides, sides[1:])]
    labels = list("ABCDE"[: len(kinds) + 1])
    types = dict(zip(zip(labels, labels[1:bands]), kinds))
    if capped:
        polygons.append(rectangle(0, top, SIDE, SIDE))
        types.update({(label, labels[-1]): kinds[-1] for label in labels[:-1]})
        stray, size = _stray(random) if kinds[-1] == "inaccurate" else (lambda *_: 0, 0)
        cap = max(levels) + random.uniform(4, 6) * max(deviation, 10) + 5 * field()
        values = np.where(points[:, 1] - top > stray(points, points[:, 0]), cap, values)
        in_zone |= np.abs(points[:, 1] - top) < size
    everything = Samples(points, values)
    return Landscape(
        polygons,
        labels,
        types,
        everything.take(np.arange(count)),
        everything.take(np.arange(count, len(points))),
        in_zone[count:],
        (near_gradual & ~in_zone)[count:],
    )


def _courses(generator, period):
    """By kind, a true boundary's offset at any points: within ±1, unless it is Gaussian."""
    phase = generator.uniform(0, 7)
    smooth, rough = (random_field(generator, period / 5, freedom, 200) for freedom in (30, 1))

    def wave(points):
        return np.sin(2 * np.pi * points[:, 1] / period + phase)

    return {
        "exact": lambda points: np.zeros(len(points)),
        "sine": wave,
        "wander": lambda points: smooth(points * (0, 1)) / 2,
        "shift": lambda points: np.full(len(points), 0.6),
        "fingers": lambda points: 2 * ndtr(smooth(points)) - 1,
        "zigzag": lambda points: np.arcsin(wave(points)) * 2 / np.pi,
        "rough": lambda points: rough(points * (0, 0.4)) / 2,
        "tilt": lambda points: 2 * points[:, 1] / SIDE - 1,
        "lobes": lambda points: 1.3 * np.maximum(wave(points), 0) ** 2 - 0.3,
    }


@dataclass
class Straying:
    """Two soils on a strip 4 km wide, whose boundary strays some 500 m from the mapped x = 0.

    `contrast` is in within-unit standard deviations, and `density` in samples a square kilometre.
    """

    seed: int
    course: str
    period: float
    contrast: float
    density: float

    def __post_init__(self):
        generator = np.random.default_rng(self.seed)
        self._offset = _courses(generator, self.period)[self.course]
        self._fields = [random_field(generator, 600, waves=300) for _ in "AB"]
        self.samples = self._drawn(generator, 2000, int(40 * self.density))
        self.validation = self._drawn(generator, 500, 3000)

    def truth(self, points):
        """Without the nugget, which has a variance of 5 beside these 20."""
        second = points[:, 0] > 500 * self._offset(points)
        first_soil, second_soil = (20**0.5 * field(points) for field in self._fields)
        return 100 + np.where(second, 5 * self.contrast + second_soil, first_soil)

    def kriger(self, given=False):
        """The refined method with all choices automatic, but for the true variogram if `given`."""
        halves = [rectangle(-2000, 0, 0, SIDE), rectangle(0, 0, 2000, SIDE)]
        model = parse_formula("nugget(5) + exponential(20, 600)")
        model = model if given else FitOptions("none")
        return fit_soil_map(self.samples, as_map(halves), model, Search(20), threshold=71)

    def point_errors(self, kriger):
        """The MSE and the MSDR within 500 m of the mapped line."""
        return _errors(kriger.krige(self.validation.points), self.validation.values)

    def block_errors(self, kriger, size, count=20):
        """The same for blocks there; beside an exact line, for blocks that it crosses."""
        centres = self.validation.points[:count] * (1, 1 - size / SIDE) + (0, size / 2)
        if self.course == "exact":
            centres[:, 0] *= size / 1000
        nodes = size * ((np.outer(np.arange(377), (1, 233)) % 377 + 0.5) / 377 - 0.5)
        means = [self.truth(centre + nodes).mean() for centre in centres]
        return _errors(kriger.krige(centres, Block(size)), means)

    def _drawn(self, generator, reach, count):
        points = generator.uniform((-reach, 0), (reach, SIDE), (count, 2))
        return Samples(points, self.truth(points) + generator.normal(0, 5**0.5, count))


def _errors(prediction, truth):
    squares = (prediction.estimate - truth) ** 2
    return squares.mean(), (squares / prediction.variance).mean()
