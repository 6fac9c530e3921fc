"""The zip and the wheel, installed as users install them."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from configparser import ConfigParser
from pathlib import Path

import pytest
from qgis.core import Qgis

from support.data import MEUSE, PAGES, ROOT, snippets
from support.meuse_variants import FORMULA, assert_clean
from support.programs import PYTHON, QGIS_PROCESS, clean_environment
from support.runs import Result

PLUGINS = ".local/share/QGIS/QGIS3/profiles/default/python/plugins"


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
        ".git", ".venv*", ".*_cache", "__pycache__", "build", "dist", "demo-output", "*.aux.xml"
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
    shutil.unpack_archive(package, tmp_path / PLUGINS)
    options = {"env": clean_environment(tmp_path), "cwd": tmp_path}
    call(QGIS_PROCESS, "plugins", "enable", "soilkrige", **options)
    arguments = [
        f"INPUT={MEUSE}",
        "FIELD=zinc",
        f"FORMULA={FORMULA}",
        "CELL_SIZE=100",
        "ESTIMATE=map.tif",
    ]
    answer = json.loads(
        call(QGIS_PROCESS, "run", "soilkrige:krige", "--json", "--", *arguments, **options)
    )
    assert answer["qgis_version"] == Qgis.QGIS_VERSION
    assert answer["results"]["SAMPLE_COUNT"] == 155
    assert_clean(Result(ESTIMATE=str(tmp_path / "map.tif")))


@pytest.mark.long
def test_pip_gives_core_to_plain_python_and_the_provider_to_pyqgis(repository, tmp_path):
    pip, alone = [sys.executable, "-m", "pip"], ["--no-deps", "--no-build-isolation"]
    call(*pip, "wheel", *alone, "-w", tmp_path, repository)
    routes = {"site": next(tmp_path.glob("*.whl")), "from git": f"git+{repository.as_uri()}"}
    contents = []
    for name, requirement in routes.items():
        call(*pip, "install", *alone, "--no-compile", "--target", tmp_path / name, requirement)
        files = (e for e in (tmp_path / name / "soilkrige").rglob("*") if e.is_file())
        contents.append({e.relative_to(tmp_path / name): e.read_bytes() for e in files})
    # The same bytes need to be run only once.
    assert not contents[0].keys() ^ contents[1].keys()
    assert not [name for name in contents[0] if contents[0][name] != contents[1][name]]
    installed = tmp_path / "site" / "soilkrige"
    assert {each.name for each in installed.glob("*.py")} == {"__init__.py", "plugin.py"}
    assert not list((tmp_path / "site").rglob("setup.*"))
    script = """
import sys
from pathlib import Path
import soilkrige.core
assert not {"qgis", "osgeo", "PyQt5", "matplotlib"} & sys.modules.keys()
from qgis.core import Qgis, QgsApplication
application = QgsApplication([], False)
import soilkrige
provider = soilkrige.register()
folder = Path(soilkrige.__file__).parent
print(folder.parent.name, provider.algorithm("krige").id())
print((folder / "examples/meuse.gpkg").exists())
print(Qgis.QGIS_VERSION)
"""
    printed = call(
        PYTHON,
        "-c",
        script,
        env=clean_environment(tmp_path, modules=[tmp_path / "site"]),
        cwd=tmp_path,
    )
    assert printed.splitlines() == ["site soilkrige:krige", "True", Qgis.QGIS_VERSION]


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


@pytest.mark.long
def test_the_manuals_shell_commands_work(repository, package, tmp_path):
    """In a fresh checkout that shares this one's tools, with the zip in a clean profile."""
    shutil.unpack_archive(package, tmp_path / PLUGINS)
    tools = Path(sys.prefix)
    shutil.copytree(tools, repository / tools.name, symlinks=True, copy_function=link_or_copy)
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "qgis_process").symlink_to(QGIS_PROCESS)
    environment = clean_environment(
        tmp_path,
        programs=[tmp_path / "bin", tools / "bin"],
        SOILKRIGE_QGIS=Qgis.QGIS_VERSION,
        # The suite must not run itself, and pip must not touch the machine.
        PYTEST_ADDOPTS="tests/core/kriging/test_published.py -k test_steins_two_points",
        PIP_COMPILE="0",
        PIP_TARGET=str(tmp_path / "site"),
        PIP_NO_DEPS="1",
        PIP_NO_BUILD_ISOLATION="0",
    )
    for page in PAGES:
        for snippet in snippets(page, "sh"):
            call("bash", "-euc", snippet, env=environment, cwd=repository)
    for name in ("zinc_estimate.tif", "zinc_variance.tif", "zinc_report.html", "zinc_map.png"):
        assert (repository / "demo-output" / name).stat().st_size > 20_000


def link_or_copy(source, target):
    """Compiled libraries are large and never rewritten."""
    if source.endswith(".so") or os.path.getsize(source) > 1e6:
        os.symlink(source, target)
    else:
        shutil.copy2(source, target)


def write_programs(folder, bodies):
    folder.mkdir(parents=True)
    for name, body in bodies.items():
        (folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / name).chmod(0o755)


def test_setup_waits_for_a_busy_apt_and_the_demo_needs_no_tools(tmp_path):
    checkout, programs = tmp_path / "checkout", tmp_path / "bin"
    shutil.copytree(ROOT / "scripts", checkout / "scripts")
    busy_at_first = f"""
        echo $2 >>{tmp_path}/calls
        [ -e {tmp_path}/$2 ] || {{ touch {tmp_path}/$2; echo "E: Could not get lock"; exit 100; }}
    """
    mocks = {"apt-get": busy_at_first, "dpkg-query": "false", "sleep": "true", "sudo": '"$@"'}
    write_programs(programs, mocks)
    environment = clean_environment(tmp_path, programs=[programs], PIP_NO_INDEX="1")
    (checkout / "scripts" / "demo.py").write_text("import soilkrige; print(soilkrige.__name__)")
    assert call(checkout / "scripts" / "demo", env=environment).strip() == "soilkrige"
    assert (tmp_path / "calls").read_text().split() == ["update", "update", "install", "install"]
    assert not list(checkout.glob(".venv*/bin/pytest"))


def test_condas_qgis_is_installed_once_from_conda_forge_alone(tmp_path):
    mock = f"""
        [ $1 = shell ] && echo export CONDA_PREFIX=$6 && exit
        echo "$@" >>{tmp_path}/calls; mkdir $4
    """
    write_programs(tmp_path / "bin", {"micromamba": mock})
    prefix = tmp_path / "conda"
    environment = clean_environment(tmp_path, [tmp_path / "bin"], SOILKRIGE_CONDA=str(prefix))
    command = "3.44", "--run", "printenv", "CONDA_PREFIX", "SOILKRIGE_QGIS"
    for _ in range(2):
        printed = call(ROOT / "scripts" / "test-other-qgis", *command, env=environment)
        assert printed.splitlines() == [str(prefix), "3.44"]
    (installation,) = (tmp_path / "calls").read_text().splitlines()
    assert "--override-channels --channel conda-forge qgis=3.44" in installation


@pytest.mark.parametrize(("version", "remedy"), [("3.44", "micromamba"), ("4", "3.22, 3.40 or")])
def test_a_qgis_that_cannot_be_had_is_refused_with_the_remedy(tmp_path, version, remedy):
    for name in ("bash", "dirname"):
        (tmp_path / name).symlink_to(shutil.which(name))
    command = [ROOT / "scripts" / "test-other-qgis", version]
    done = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode == 1
    assert remedy in done.stderr
