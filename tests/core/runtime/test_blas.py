"""Our hold on the linear-algebra library gives back what it took, and computes what scipy does."""

import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose

from soilkrige.core.runtime import blas, map_in_threads


@pytest.fixture
def three_threads():
    before = blas.blas_threads()
    if not before:
        pytest.skip("numpy is not built on OpenBLAS")
    for _, write in blas._controls():
        write(3)
    yield [3] * len(before)
    for (_, write), count in zip(blas._controls(), before):
        write(count)


def test_overlapping_holds_end_in_any_order(three_threads):
    first, second = blas.one_blas_thread(), blas.one_blas_thread()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert set(blas.blas_threads()) == {1}
    second.__exit__(None, None, None)
    assert blas.blas_threads() == three_threads


def test_our_threads_hold_it_and_a_failure_lets_it_go(three_threads):
    assert list(map_in_threads(lambda _: max(blas.blas_threads()), range(3))) == [1, 1, 1]
    with pytest.raises(ZeroDivisionError):
        list(map_in_threads(lambda each: 1 / each, [1, 0, 2]))
    assert blas.blas_threads() == three_threads


@pytest.fixture(params=["direct", "no table", "other arguments"])
def any_scipy(request, monkeypatch):
    table = blas.cython_lapack.__pyx_capi__
    if request.param == "no table":
        monkeypatch.delattr(blas.cython_lapack, "__pyx_capi__")
    elif request.param == "other arguments":
        monkeypatch.setitem(table, "dpotrf", table["dgetrf"])
    blas._dpotrf.cache_clear()
    assert (blas._dpotrf() is None) == (request.param != "direct")
    yield
    blas._dpotrf.cache_clear()


@pytest.mark.parametrize("size", [1, 7, 300])
def test_cholesky_equals_scipy(size, any_scipy):
    root = np.random.default_rng(size).normal(size=(size, size + 3))
    matrix = np.asfortranarray(root @ root.T)
    expected = scipy.linalg.cholesky(matrix, lower=True)
    assert blas.cholesky(matrix)
    assert_allclose(np.tril(matrix), expected, atol=1e-9)


def test_cholesky_refuses_what_it_cannot_factorise(any_scipy):
    assert not blas.cholesky(np.asfortranarray([[1.0, 2], [2, 1]]))
    for wrong in (
        np.eye(3)[::2, ::2],
        np.eye(2, dtype="f4", order="F"),
        np.ones((2, 3), order="F"),
    ):
        with pytest.raises(ValueError, match="Fortran"):
            blas.cholesky(wrong)
