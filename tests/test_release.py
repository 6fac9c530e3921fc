"""The zip and the wheel, installed as users install them."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from configparser import ConfigParser

import pytest

from support.data import MEUSE, ROOT
from support.meuse_variants import FORMULA, assert_clean
from support.runs import Result

SYSTEM_PYTHON = "/usr/bin/python3"


def call(*command, **options):
    done = subprocess.run(
        [str(word) for word in command], capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree, committed in a repository of its own."""
    folder = tmp_path_factory.mktemp("release") / "any name"
    ignored = shutil.ignore_patterns(
        ".git", ".venv*", ".*_cache", "__pycache__", "build", "dist", "demo-output"
    )
    shutil.copytree(ROOT, folder, ignore=ignored)
    for command in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=Test", "-c", "user.email=test@example.org", "commit", "-m", "Test"],
    ):
        call("git", *command, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def package(repository):
    return repository / call(repository / "scripts" / "package").strip()


def clean_environment(home, **variables):
    return {
        "PATH": "/usr/bin:/bin",
        "HOME": str(home),
        "LANG": "C.UTF-8",
        "QT_QPA_PLATFORM": "offscreen",
        **variables,
    }


def test_the_zip_meets_the_plugin_repositorys_rules(package):
    with zipfile.ZipFile(package) as archive:
        names = archive.namelist()
        metadata = ConfigParser()
        metadata.read_string(archive.read("soilkrige/metadata.txt").decode())
    general = metadata["general"]
    assert package.name == f"soilkrige-{general['version']}.zip"
    assert package.stat().st_size < 25e6
    assert {name.split("/")[0] for name in names} == {"soilkrige"}
    assert {"soilkrige/LICENSE", "soilkrige/__init__.py", f"soilkrige/{general['icon']}"} <= set(
        names
    )
    assert not [
        name
        for name in names
        if "/." in name or "/tests/" in name or name.endswith((".pyc", ".so"))
    ]
    for key in ("name", "description", "author", "email", "homepage", "tracker", "repository"):
        assert general[key]
    assert "scipy" in general["about"]
    assert (general["qgisMinimumVersion"], general["qgisMaximumVersion"]) == ("3.22", "4.99")


def test_the_zip_runs_from_qgis_process_in_a_clean_profile(package, tmp_path, provider):
    shutil.unpack_archive(
        package, tmp_path / ".local/share/QGIS/QGIS3/profiles/default/python/plugins"
    )
    program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
    options = {"env": clean_environment(tmp_path), "cwd": tmp_path}
    call(program, "plugins", "enable", "soilkrige", **options)
    arguments = [
        f"INPUT={MEUSE}",
        "FIELD=zinc",
        f"FORMULA={FORMULA}",
        "CELL_SIZE=100",
        "ESTIMATE=map.tif",
    ]
    results = json.loads(
        call(program, "run", "soilkrige:krige", "--json", "--", *arguments, **options)
    )["results"]
    assert results["SAMPLE_COUNT"] == 155
    assert_clean(Result(ESTIMATE=str(tmp_path / "map.tif")))


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_pip_gives_core_to_plain_python_and_the_provider_to_pyqgis(repository, tmp_path, route):
    pip = [sys.executable, "-m", "pip"]
    requirement = f"git+{repository.as_uri()}"
    if route == "wheel":
        call(*pip, "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, repository)
        requirement = next(tmp_path.glob("*.whl"))
    call(
        *pip,
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        tmp_path / "site",
        requirement,
    )
    script = """
import sys
from pathlib import Path
import soilkrige.core
assert not {"qgis", "osgeo", "PyQt5", "matplotlib"} & sys.modules.keys()
from qgis.core import QgsApplication
application = QgsApplication([], False)
import soilkrige
provider = soilkrige.register()
folder = Path(soilkrige.__file__).parent
print(folder.parent.name, provider.algorithm("krige").id())
print((folder / "examples/meuse.gpkg").exists())
"""
    printed = call(
        SYSTEM_PYTHON,
        "-c",
        script,
        env=clean_environment(tmp_path, PYTHONPATH=str(tmp_path / "site")),
        cwd=tmp_path,
    )
    assert printed.split() == ["site", "soilkrige:krige", "True"]


def test_without_scipy_the_plugin_loads_and_says_how_to_get_it():
    script = """
import sys
from unittest.mock import Mock
sys.modules["scipy"] = None
from qgis.core import QgsApplication
application = QgsApplication([], True)
import soilkrige
iface = Mock(mainWindow=lambda: None)
plugin = soilkrige.classFactory(iface)
plugin.initGui()
print(iface.messageBar().pushWarning.call_args[0][1])
plugin.unload()
"""
    assert "python3-scipy" in call(sys.executable, "-c", script, env=os.environ)


def test_the_demo_leaves_rasters_a_report_and_a_picture(tmp_path):
    call(ROOT / "scripts" / "demo", tmp_path)
    for name in ("zinc_estimate.tif", "zinc_variance.tif", "zinc_report.html", "zinc_map.png"):
        assert (tmp_path / name).stat().st_size > 20_000
