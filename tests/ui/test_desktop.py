"""The plugin in the real QGIS desktop, on a 1366 × 768 virtual screen."""

import os
import subprocess
from pathlib import Path

import pytest
from qgis.core import Qgis

from support.data import ROOT
from support.programs import QGIS, clean_environment

# The news feed, missing fonts and the version checks would go to the network. QGIS announces the
# end of a long task; here every task is long, so that fast and slow machines show the same.
SETTINGS = r"""
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
NewsFeed\httpfeedqgisorg\disabled=true
[app]
news-feed\items\httpsfeedqgisorg\disabled=true
minTaskLengthForSystemNotification=0
[fonts]
downloadMissingFonts=false
[qgis]
checkVersion=false
[plugin-manager]
automatically-check-for-updates=false
"""


def test_a_newcomers_tour(tmp_path):
    """Set SOILKRIGE_TOUR to keep the screenshots, and QT_SCALE_FACTOR=2 for high DPI.

    With SOILKRIGE_PAUSE=60 it only maps a sheet in degrees, with that many seconds between runs.
    """
    folder = Path(os.environ.get("SOILKRIGE_TOUR", tmp_path))
    folder.mkdir(exist_ok=True)
    (folder / "outcome.txt").unlink(missing_ok=True)
    plugins = tmp_path / "profiles" / "default" / "python" / "plugins"
    plugins.mkdir(parents=True)
    (plugins / "soilkrige").symlink_to(ROOT)
    settings = tmp_path / "settings.ini"
    settings.write_text(SETTINGS)
    scale = int(os.environ.get("QT_SCALE_FACTOR", "1"))
    # On closing, QGIS asks about layers in the temporary folder: the example must not be in it.
    (tmp_path / "temporary").mkdir()
    environment = clean_environment(
        tmp_path,
        modules=[ROOT / "tests", Path(pytest.__file__).parents[1]],
        TMPDIR=str(tmp_path / "temporary"),
        QT_QPA_PLATFORM="xcb",
        QT_SCALE_FACTOR=str(scale),
        SOILKRIGE_TOUR=str(folder),
        SOILKRIGE_PAUSE=os.environ.get("SOILKRIGE_PAUSE", "0"),
    )
    screen = ["xvfb-run", "-a", "-s", f"-screen 0 {1366 * scale}x{768 * scale}x24 -dpi 96"]
    desktop = [
        QGIS,
        "--nologo",
        "--noversioncheck",
        "--profiles-path",
        tmp_path,
        "--globalsettingsfile",
        settings,
    ]
    tour = ["--code", Path(__file__).with_name("desktop_tour.py")]
    done = subprocess.run(
        [*screen, "timeout", "360", *desktop, *tour],
        env=environment,
        capture_output=True,
        text=True,
    )
    assert (folder / "outcome.txt").exists(), done.stderr
    assert (folder / "outcome.txt").read_text() == f"ok on {Qgis.QGIS_VERSION}"
    assert done.returncode == 0, done.stderr
