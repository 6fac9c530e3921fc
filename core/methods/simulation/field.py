"""Unconditional fields by the spectral form of turning bands (Shinozuka and Jan 1972).

A field is a sum of plane waves with normal amplitudes, one from each band of the spectrum. It has
the model's covariance, can be evaluated at samples and cells alike, tile by tile, and on a grid
the sum is a single matrix product.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...model.variogram import VariogramModel, anisotropy_matrix
from ...runtime import SILENT, Progress, slices
from ...space.grid import Grid, Tile
from ...space.neighbourhoods import fingerprints
from ..risk.correlogram import require_sill
from .spectrum import spectrum_of

_WAVES = 1024
_FEWEST_WAVES = 512
# Steps of this share of a half turn spread any run of bands evenly over the directions.
_GOLDEN = (math.sqrt(5) - 1) / 2


class GaussianField:
    """The zero-mean fields of a bounded model. Lags from `shortest` to `longest` are reproduced."""

    def __init__(
        self, model: VariogramModel, longest: float, shortest: float, seed: int = 0
    ) -> None:
        require_sill(model)
        self._seed = seed
        bands = max(_WAVES // max(len(model.spatial), 1), _FEWEST_WAVES)
        self._terms = [
            (each, spectrum_of(each, bands, longest / each.ratio, shortest))
            for each in model.spatial
        ]
        self.white = model.nugget + sum(spectrum.white for _, spectrum in self._terms)

    def realization(self, number: int) -> Realization:
        """Depends on the seed and its number only."""
        generator = np.random.default_rng([self._seed, number])
        vectors, amplitudes = [np.zeros((0, 2))], [np.zeros(0, dtype=complex)]
        for structure, spectrum in self._terms:
            count = len(spectrum.variances)
            frequencies = spectrum.edges[:-1] + np.diff(spectrum.edges) * generator.random(count)
            angles = math.pi * (generator.random() + _GOLDEN * np.arange(count))
            waves = frequencies[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
            if structure.zonal:
                waves[:, 0] = 0
            if not structure.kind.valid_in_plane:
                if not structure.zonal:
                    VariogramModel((structure,)).require_valid_in_plane()
                waves[:, 1] = frequencies
            vectors.append(waves @ anisotropy_matrix(structure.azimuth, structure.ratio).T)
            amplitudes.append(
                generator.normal(size=2 * count).view(complex) * np.sqrt(spectrum.variances)
            )
        key = generator.integers(2**62, dtype=np.uint64)
        return Realization(
            np.vstack(vectors), np.concatenate(amplitudes), math.sqrt(self.white), key
        )


class Realization:
    """One field, in single precision. Places are measured from an origin: a grid's first centre."""

    def __init__(
        self, vectors: np.ndarray, amplitudes: np.ndarray, white: Any, key: np.uint64
    ) -> None:
        self.vectors, self.key = vectors, key
        self._turns = np.ascontiguousarray(vectors.T) / (2 * math.pi)
        self._amplitudes, self._white = amplitudes, white

    def generator(self) -> np.random.Generator:
        """For further draws that belong to this field."""
        return np.random.default_rng(int(self.key))

    def waves(self, some: slice, factor: complex) -> Realization:
        """Without the nugget, and with their amplitudes multiplied."""
        amplitudes = factor * self._amplitudes[..., some]
        return type(self)(self.vectors[some], amplitudes, 0 * self._white, self.key)

    def nugget(self) -> Realization:
        return type(self)(self.vectors[:0], self._amplitudes[..., :0], self._white, self.key)

    def noise(self, names: np.ndarray) -> np.ndarray:
        """A standard normal number for each whole number, the same whenever it is asked for."""
        bits = fingerprints(names.astype(np.uint64) + self.key)
        first = ((bits >> np.uint64(32)).astype(np.float32) + 0.5) * np.float32(2.0**-32)
        second = bits.astype(np.uint32).astype(np.float32) * np.float32(2 * math.pi * 2.0**-32)
        return np.sqrt(-2 * np.log(first)) * np.cos(second)

    def at(
        self, offsets: np.ndarray, names: np.ndarray | None, progress: Progress = SILENT
    ) -> np.ndarray:
        """At scattered places. Those with the same name share their nugget; unnamed have none."""
        result = np.zeros(len(offsets)) if names is None else self._white * self.noise(names)
        sizes = np.abs(self._amplitudes).astype(np.float32)
        turns = np.vstack([self._turns, np.angle(self._amplitudes) / (2 * math.pi)])
        places = np.column_stack([offsets, np.ones(len(offsets))])
        for run in slices(len(offsets), 64):
            progress.check()
            angles = _angles(places[run] @ turns)
            result[run] += np.einsum("pw,w->p", np.cos(angles, out=angles), sizes)
        return result

    def on(self, grid: Grid, tile: Tile) -> np.ndarray:
        """Shaped (rows, columns). A cell is named by its number in the grid."""
        east, north = self._turns * grid.cell_size
        down = _phasors(-north, tile.row, tile.rows, self._amplitudes)
        across = _phasors(-east, tile.column, tile.columns, np.ones(len(east)))
        # The real part of a·b̄ is the dot product of the two as pairs of real numbers.
        result = down.view(np.float32) @ across.view(np.float32).T
        if not self._white:
            return result
        rows, columns = np.ogrid[tile.window]
        result += self._white * self.noise(rows.astype(np.int64) * grid.columns + columns)
        return result

    def crossing(self, east: np.ndarray, north: np.ndarray) -> np.ndarray:
        """Without the nugget, where these lines cross: shaped (north, east)."""
        across = waves_at(-east[:, None] * self._turns[0])
        down = waves_at(north[:, None] * self._turns[1]) * self._amplitudes.astype(np.complex64)
        return down.view(np.float32) @ across.view(np.float32).T


def waves_at(turns: np.ndarray) -> np.ndarray:
    angles = _angles(turns)
    result = np.empty(angles.shape, dtype=np.complex64)
    result.real, result.imag = np.cos(angles), np.sin(angles)
    return result


def _angles(turns: np.ndarray) -> np.ndarray:
    """Whole turns go first, so that single precision, which is much faster, loses nothing."""
    turns -= np.rint(turns)
    angles = turns.astype(np.float32)
    angles *= np.float32(2 * math.pi)
    return angles


def _phasors(turns: np.ndarray, first: int, count: int, amplitudes: np.ndarray) -> np.ndarray:
    """amplitude·exp(2πi·turns·k) for `count` steps k, as products of coarse and fine steps."""
    fine = math.isqrt(count - 1) + 1
    factors = waves_at(np.r_[np.arange(fine), first + np.arange(0, count, fine)][:, None] * turns)
    coarse = factors[fine:] * amplitudes.astype(np.complex64)
    return (coarse[:, None] * factors[:fine]).reshape(len(coarse) * fine, len(turns))[:count]
