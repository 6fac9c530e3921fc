"""Maps the repository's root to the package `soilkrige`; pyproject.toml cannot say this."""

from configparser import ConfigParser

from setuptools import find_packages, setup

metadata = ConfigParser()
metadata.read("metadata.txt", encoding="utf-8")

setup(
    version=metadata["general"]["version"],
    # It lies in the package, and is left out of the wheel only if setuptools knows its name.
    script_name="setup.py",
    package_dir={"soilkrige": "."},
    packages=["soilkrige"]
    + [
        f"soilkrige.{name}"
        for name in find_packages(include=["core*", "processing_provider*", "ui*"])
    ],
    package_data={"soilkrige": ["metadata.txt", "icon.svg", "examples/*", "i18n/*.qm"]},
    exclude_package_data={"soilkrige": ["setup.py"]},
)
