"""Work for the lasting thread."""

from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import pytest

from soilkrige.processing_provider.framework.lasting import lasting


def test_only_work_that_pyqt_disturbed_is_done_again(provider):
    disturbed = RuntimeError("wrapped C/C++ object of type QgsRasterDataProvider has been deleted")
    with ThreadPoolExecutor(1) as worker:
        assert worker.submit(lasting, Mock(side_effect=[disturbed, "made"])).result() == "made"
        with pytest.raises(RuntimeError, match="other"):
            worker.submit(lasting, Mock(side_effect=[RuntimeError("other"), "made"])).result()
