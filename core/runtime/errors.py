"""One family of errors, each naming its cause and its remedy."""

from __future__ import annotations


class SoilKrigeError(ValueError):
    """Something the user can put right. It is a ValueError, and the base of the other errors.

    cause: what is wrong, in a sentence.
    remedy: what to do about it; by default nothing is said. The message is both together.

    >>> try:
    ...     Grid.covering((0, 0, 100, 100), cell_size=0)
    ... except SoilKrigeError as error:
    ...     print(error.cause)
    The cell size must be greater than zero.
    """

    def __init__(self, cause: str, remedy: str = "") -> None:
        super().__init__(f"{cause} {remedy}".strip())
        self.cause = cause
        self.remedy = remedy


class InputError(SoilKrigeError):
    """The samples, a layer or a parameter cannot be used as given. Has a `cause` and a `remedy`.

    >>> try:
    ...     Samples([(0, 0), (10, 0)], [5.2, np.nan])
    ... except InputError as error:
    ...     print(error.remedy)
    Leave out the samples with missing values.
    """


class ModelError(SoilKrigeError):
    """A formula, a model file or a fitted model is invalid or unfit for the job.

    Has a `cause` and a `remedy`.

    >>> try:
    ...     parse_formula("cubical(1, 100)")
    ... except ModelError as error:
    ...     print(error.cause)
    'cubical' is not a variogram shape.
    """


class LimitError(SoilKrigeError):
    """The job exceeds a size limit. The `cause` states it, and the `remedy` how to keep within it.

    >>> try:
    ...     Lags(range(20_000))
    ... except LimitError as error:
    ...     print(error.cause)
    That makes more than 10000 lag classes.
    """


class OutputError(SoilKrigeError):
    """A result cannot be written."""


class Cancelled(Exception):
    """The user stopped the work, through its `Progress`. It is no `SoilKrigeError`.

    >>> try:
    ...     Progress(cancelled=lambda: True).check()
    ... except Cancelled:
    ...     print("stopped")
    stopped
    """
