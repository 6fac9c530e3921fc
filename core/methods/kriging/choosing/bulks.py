"""What bulked samples leave of the choices in a fit."""

from __future__ import annotations

from dataclasses import replace

from ....data.samples import Samples
from ....runtime import Note, tr, warning
from ....space.bulks import not_with_bulks
from ..options import FitOptions


def for_bulks(samples: Samples, options: FitOptions) -> tuple[FitOptions, tuple[Note, ...]]:
    if not samples.supports:
        return options, ()
    if options.by_least_squares:
        raise not_with_bulks(tr("a fit by least squares"), tr("Fit by REML."))
    notes = [
        Note(
            tr(
                "The variogram is deconvolved: REML fits that of points, through its means over "
                "the samples' land. An anisotropy is fitted only if asked for, and so is a "
                "transform where all samples are measurements."
            )
        )
    ]
    fixed = options.fixed
    if samples.supports.bulked.all() and "nugget" not in options.held:
        fixed = ", ".join(filter(None, [fixed.strip(" ,;"), "nugget=0"]))
        text = tr(
            "Bulking hides the variation from core to core, so the nugget is held at 0 and a "
            "single core may lie outside the limits. Add some point samples, or hold the nugget "
            "at a known value."
        )
        notes.append(warning(text))
    anisotropic = bool(options.asked_anisotropy)
    # Only without a transform does the map average to every sample exactly.
    transform = options.transform or (None if len(samples.observations.intervals) else "none")
    changed = replace(options, transform=transform, anisotropic=anisotropic, level_passes=False)
    return replace(changed, fixed=fixed), tuple(notes)
