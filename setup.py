"""Puts grantfree's archive into the Python package. pyproject.toml has the rest."""

import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

VERSION = ElementTree.parse("pom.xml").findtext("{*}version")

# ND4J's native code would more than double the wheel, and tie it to one platform.
LEFT_OUT = shutil.ignore_patterns("*-x86_64.jar", "*-arm64.jar", "grantfree", "*.cmd")


class BuildWithJars(build_py):
    def run(self) -> None:
        super().run()
        # An editable install runs the checkout's own classes.
        if not self.editable_mode:
            home = Path(self.build_lib, "grantfree", "_home")
            shutil.rmtree(home, ignore_errors=True)
            shutil.copytree(unpacked_archive(), home, ignore=LEFT_OUT)


def unpacked_archive() -> Path:
    maven = shutil.which("mvn")
    if maven is None:
        sys.exit(
            "Building grantfree needs Maven and JDK 17 or later; a wheel does not."
        )
    pattern = f"target/grantfree-{VERSION}-*/grantfree-{VERSION}"
    for earlier in Path().glob(pattern):
        shutil.rmtree(earlier)
    options = ["-Dmaven.test.skip", "-Dmaven.source.skip", "-Darchive.format=dir"]
    if subprocess.call([maven, "-B", "-q", "package", *options]) != 0:
        sys.exit("Maven could not build grantfree, which needs JDK 17 or later.")
    return next(Path().glob(pattern))


setup(version=VERSION, cmdclass={"build_py": BuildWithJars})
