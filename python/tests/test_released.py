"""Each release's programs, flags and formats, against today's library, command and package."""

import hashlib
import json
import re
import sys
from ctypes import CDLL, byref, c_double, c_int32

import numpy as np
import pytest
from released import RELEASES, ROOT, TDP, assert_same_formats, assert_still_offered, run

import tdp

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)

STRICT = "-Wall", "-Wextra", "-Werror"
MODULE, UMAT, VUMAT = "tdp.f90", "tdp_abaqus_umat.f", "tdp_abaqus_vumat.f"
# What a Fortran program needs from include/, and the precisions in which Abaqus would build it.
FORTRAN = {
    "legacy.f": ([UMAT], ["double"]),
    "modern.f90": ([MODULE], ["double"]),
    "explicit.f90": ([VUMAT], ["double", "single"]),
    "crystal.f90": ([MODULE, UMAT, VUMAT], ["double", "single"]),
}


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Today's build, as `make install` leaves it."""
    folder = tmp_path_factory.mktemp("prefix")
    run(ROOT / "scripts/install.sh", TDP.parent, cwd=ROOT, PREFIX=folder, DESTDIR="")
    return folder


def build_and_run(compiler, *arguments, prefix, cwd):
    found = {"PKG_CONFIG_PATH": prefix / "lib/pkgconfig"}
    libraries = run("pkg-config", "--libs", "tdp >= 0.1.0", cwd=cwd, **found).split()
    run(compiler, *STRICT, *arguments, *libraries, "-ldl", "-lm", "-o", "program", cwd=cwd)
    run("./program", cwd=cwd, LD_LIBRARY_PATH=prefix / "lib")


def test_no_frozen_file_is_edited_added_or_removed(release):
    lines = (release / "SHA256SUMS").read_text().splitlines()
    files = [path for path in release.rglob("*") if path.is_file() and path.name != "SHA256SUMS"]
    found = [
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  ./{path.relative_to(release)}"
        for path in files
    ]
    assert not set(found) ^ set(lines)


def test_programs_built_with_its_headers_run_on_todays_library(release, prefix, tmp_path):
    include, programs = release / "include", release / "fortran_tests"
    for source in programs.glob("*.c"):
        build_and_run("cc", "-I", include, source, prefix=prefix, cwd=tmp_path)
    for source in programs.glob("*.f*"):
        needs, precisions = FORTRAN[source.name]
        for precision in precisions:
            sources = "-I", programs / "abaqus" / precision, *(include / n for n in needs), source
            build_and_run("gfortran", *sources, prefix=prefix, cwd=tmp_path)


def test_its_cmake_project_builds_with_todays_headers(release, prefix, tmp_path):
    project = release / "fortran_tests/consumer"
    run("cmake", project, f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)
    run("cmake", "--build", ".", cwd=tmp_path, MAKEFLAGS="")
    run("ctest", "--output-on-failure", "--no-tests=error", cwd=tmp_path)


def test_todays_header_declares_all_that_its_header_did(release, prefix, tmp_path):
    old = (release / "include/tdp.h").read_text()
    constants = re.findall(r"^#define (\w+) \S", old, re.M)
    functions = re.findall(r"^\w[\w ]* \*?(\w+)\(", old, re.M)
    assert "TDP_OK" in constants and "tdp_version" in functions
    # The compiler refuses a second declaration that differs, and the linker a missing symbol.
    (tmp_path / "both.c").write_text(
        f"#include <tdp.h>\nint constants[] = {{{', '.join(constants)}}};\n"
        f"void *functions[] = {{{', '.join(functions)}}};\n"
        f"#undef TDP_H\n{old}\nint main(void) {{ return 0; }}\n"
    )
    build_and_run("cc", "-I", prefix / "include", "both.c", prefix=prefix, cwd=tmp_path)


def test_todays_fortran_module_offers_all_that_its_module_did(release, prefix, tmp_path):
    old, new = ((folder / "include" / MODULE).read_text() for folder in (release, prefix))
    names = sorted(set(re.findall(r"\b(?:tdp|TDP)_\w+", re.sub("!.*", "", old))))
    constants = re.findall(r"public :: (\w+) = (\d+)", old)
    assert "tdp_update" in names and constants
    (tmp_path / "uses.f90").write_text(
        "".join(f"use tdp, only: {name}\n" for name in names)
        + "".join(f"if ({name} /= {value}) error stop '{name}'\n" for name, value in constants)
        + "end\n"
    )
    build_and_run("gfortran", prefix / "include" / MODULE, "uses.f90", prefix=prefix, cwd=tmp_path)

    # A caller may pass any argument by its name.
    def arguments(module):
        found = re.findall(r"(?:function|subroutine) (tdp_\w+)\((.*?)\)", module, re.S)
        return {name: re.findall(r"\w+", listed) for name, listed in found}

    for name, listed in arguments(old).items():
        assert arguments(new)[name][: len(listed)] == listed, name


def test_its_python_program_runs(release, tmp_path):
    run(sys.executable, release / "material.py", cwd=tmp_path)


def test_its_commands_and_flags_are_offered(release):
    for file in (release / "help").glob("tdp*.txt"):
        assert_still_offered(file, run(*file.stem.split("-"), "-h", cwd=ROOT))


def test_its_analyses_give_the_same_fields_and_columns(release, tmp_path):
    run(release / "analyse.sh", cwd=tmp_path)
    assert_same_formats(release / "analysed", tmp_path)


def umat(entry, constants, strain, stress, state):
    """The stress and the state variables after one increment."""
    constants, strain, stress, state = (
        (c_double * len(values))(*values) for values in (constants, strain, stress, state)
    )
    sizes = [byref(c_int32(n)) for n in (3, 3, 6, len(state))]
    outputs = [(c_double * 36)() for _ in range(9)]
    zeros, one, place = (c_double * 9)(), byref(c_int32(1)), (c_double * 3)(1, 2, 3)
    getattr(CDLL(str(tdp.library_path())), entry)(
        *(stress, state, *outputs[:8], zeros, strain, *[zeros] * 6, b"TDP".ljust(80), *sizes),
        *(constants, byref(c_int32(len(constants))), place, zeros, outputs[8]),
        *(*[zeros] * 3, *[one] * 6),
    )
    return list(stress), list(state)


def test_a_point_carries_on_from_its_state_variables(release):
    for case in json.loads((release / "states.json").read_text()):
        entry, constants, strain = case["entry"], case["constants"], case["strain"]
        stress, state = umat(entry, constants, strain, *case["before"])
        assert state[3] > case["before"][1][3] > 0, "the point bursts again"
        # Variables 13 to 16 are the entry's own.
        found, expected = (
            np.delete(np.concatenate(point), np.s_[18:22])
            for point in [(stress, state), case["after"]]
        )
        assert found == pytest.approx(expected, rel=1e-8, abs=1e-13), constants
