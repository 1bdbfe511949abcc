"""Finds Java and grantfree's jars, as the launchers do."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

OLDEST_JAVA = 17


def command(main_class: str, *options: str) -> list[str]:
    """The command line that starts a class."""
    java = _find_java()
    option_file, class_path = _program()
    class_path += filter(None, [os.environ.get("CLASSPATH")])
    return [
        java,
        *_class_archive(option_file),
        f"@{option_file}",
        *options,
        *os.environ.get("JAVA_OPTS", "").split(),
        "-cp",
        os.pathsep.join(class_path),
        main_class,
    ]


def environment() -> dict[str, str]:
    variables = dict(os.environ)
    # Java cannot name a file with an accent in an ASCII locale.
    if sys.platform == "linux" and variables.get("LC_ALL") in ("C", "POSIX"):
        variables["LC_ALL"] = "C.UTF-8"
    return variables


def _class_archive(option_file: Path) -> list[str]:
    """A wheel's class archive, which only the ``grantfree`` command makes.

    It lies beside the cached models, as pip would not remove it from the package.
    """
    if sys.platform == "darwin":
        caches = "~/Library/Caches"
    else:
        name = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
        caches = os.environ.get(name) or "~/.cache"
    usual = os.path.expanduser(os.path.join(caches, "grantfree"))
    cache = Path(os.environ.get("GRANTFREE_CACHE") or usual).absolute()
    # Java would take such a path for those of two archives.
    if os.pathsep in str(cache):
        return []
    folder = cache / f"class-archive-{zlib.crc32(os.fsencode(option_file)):08x}"
    file = folder / "classes.jsa"
    shared = [f"-XX:SharedArchiveFile={file}"] if os.path.isfile(file) else []
    return [*shared, f"-Dgrantfree.archive={folder}"]


def _find_java() -> str:
    home = os.environ.get("JAVA_HOME", "").strip('"')
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    version = _version(java) if java else None
    if java and version and version >= OLDEST_JAVA:
        return java
    place = f"in JAVA_HOME ({home})" if home else "on the PATH"
    raise RuntimeError(
        f"There is {f'only Java {version}' if version else 'no Java'} {place}:"
        f" install Java {OLDEST_JAVA} or later, such as Temurin or conda's openjdk,"
        " and point JAVA_HOME at it."
    )


def _version(java: str) -> int | None:
    said = subprocess.run([java, "-version"], capture_output=True).stderr
    # Java 8 calls itself 1.8.
    found = re.search(rb'version "(?:1\.)?(\d+)', said)
    return int(found[1]) if found else None


def _program() -> tuple[Path, list[str]]:
    """The JVM's options and the class path, of a wheel or of a checkout."""
    package = Path(__file__).resolve().parent
    jars = package / "_home" / "lib"
    if jars.is_dir():
        return jars / "jvm.options", [str(jars / "*")]
    checkout = package.parents[3]
    _build(checkout)
    target = checkout / "target"
    libraries = (target / "classpath.txt").read_text(encoding="utf-8")
    options = checkout / "src" / "main" / "launcher" / "jvm.options"
    return options, [str(target / "classes"), libraries]


def _build(checkout: Path) -> None:
    """The checkout's launcher builds whenever the sources have changed."""
    launcher = checkout / ("grantfree.cmd" if sys.platform == "win32" else "grantfree")
    # The user's options are for the real start, which reports their faults.
    variables = {**os.environ, "JAVA_OPTS": ""}
    built = subprocess.run([launcher, "--version"], capture_output=True, env=variables)
    if built.returncode != 0:
        raise RuntimeError(built.stderr.decode(errors="replace").strip())
