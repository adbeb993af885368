"""Builds the two libraries and the `tdp` command with cargo, and puts them into the wheel."""

import functools
import json
import os
import platform
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_py import build_py
from setuptools.command.install_scripts import install_scripts

MANIFEST = Path(__file__).resolve().parent / "Cargo.toml"
LIBRARIES = ["tdp", "tdp_python"]


def workspace_setting(name: str) -> str:
    return re.findall(rf'^{name} = "(.*)"$', MANIFEST.read_text(), re.MULTILINE)[0]


@functools.cache
def cargo_outputs() -> dict[str, Path]:
    """What cargo built: the `command`, and the shared libraries `tdp` and `tdp_python`."""
    if shutil.which("cargo") is None:
        raise SystemExit(
            f"tdp: building from source needs Rust {workspace_setting('rust-version')} or later; "
            "see https://rustup.rs"
        )
    action = ["build"]
    # scripts/dist.sh links against an old glibc, so that its wheel runs on any Linux.
    if glibc := os.environ.get("TDP_GLIBC"):
        action = ["zigbuild", f"--target={platform.machine()}-unknown-linux-gnu.{glibc}"]
    flags = ["--release", "--workspace", "--locked", "--message-format=json-render-diagnostics"]
    command = ["cargo", *action, *flags, "--manifest-path", str(MANIFEST)]
    # As in scripts/cargo.sh.
    release = Path(os.environ.get("CARGO_TARGET_DIR", MANIFEST.parent / "target"), "release")
    settings = {**os.environ, "TDP_WORKSPACE_BUILD": str(release.absolute())}
    outputs, printed = {}, subprocess.check_output(command, text=True, env=settings)
    for message in map(json.loads, printed.splitlines()):
        if (target := message.get("target", {}).get("name")) in LIBRARIES:
            if message.get("executable"):
                outputs["command"] = Path(message["executable"])
            for name in message.get("filenames", []):
                if name.endswith((".so", ".dylib", ".dll")):
                    outputs[target] = Path(name)
    return outputs


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        outputs = cargo_outputs()
        # An editable install finds them where cargo put them.
        for name in [] if self.editable_mode else LIBRARIES:
            shutil.copy(outputs[name], Path(self.build_lib) / "tdp")


class InstallCommand(install_scripts):
    """The program itself goes on the PATH, so no Python starts before it."""

    def run(self) -> None:
        super().run()
        self.mkpath(self.install_dir)
        self.outfiles.append(shutil.copy(cargo_outputs()["command"], self.install_dir))


class BinaryDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """The material is loaded with ctypes, and the laboratory keeps to the stable ABI."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=workspace_setting("version"),
    distclass=BinaryDistribution,
    cmdclass={
        "build_py": BuildWithLibrary,
        "install_scripts": InstallCommand,
        "bdist_wheel": WheelForAnyPython,
    },
)
