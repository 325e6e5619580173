"""The installed product, used as its users do."""

import os
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = Path("share/ohmstar/examples/density_wave.c")


def setting(build, name):
    return re.search(rf"^{name}:\w+=(.*)$", (build / "CMakeCache.txt").read_text(), re.M)[1]


def assert_stands_alone(prefix, build, shell, program):
    """It runs the rotor, and needs nothing from the build tree or StarPU's cache."""
    command = prefix / "bin/ohmstar"
    run = program(command).run("rotor", "grid.cells=32,32", "time.max_steps=3")
    assert run.summary["steps"] == 3 and run.snapshot().rho.max() > 5

    loaded = dict(re.findall(r"(lib\w+)\S* => (\S+)", shell("ldd", command)))
    assert Path(loaded["libohmstar"]).resolve().is_relative_to(prefix)
    gone = [str(build)]
    if setting(build, "OHMSTAR_BUNDLE_STARPU") == "ON":
        gone.append(setting(build, "STARPU_PREFIX"))
        for name in ("libstarpu", "libstarpumpi"):
            assert Path(loaded[name]).resolve().is_relative_to(prefix)
    search_paths = shell("readelf", "-d", command, *prefix.rglob("lib*.so*"))
    assert not [folder for folder in gone if folder in search_paths]


def test_the_installation_stands_alone(prefix, build, shell, program):
    assert_stands_alone(prefix, build, shell, program)


@pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="not a Debian system")
def test_the_package_stands_alone(build, shell, program, tmp_path):
    shell("cpack", "--config", build / "CPackConfig.cmake", "-G", "DEB", "-B", tmp_path)
    (package,) = tmp_path.glob("ohmstar_*.deb")
    assert "libhwloc" in shell("dpkg-deb", "--field", package, "Depends")
    shell("dpkg-deb", "--extract", package, tmp_path / "root")
    assert_stands_alone(tmp_path / "root/usr", build, shell, program)


def test_the_library_is_versioned_and_exports_just_the_public_api(prefix, shell):
    (library,) = prefix.rglob("libohmstar.so")
    assert re.search(r"SONAME.*\[libohmstar\.so\.\d+\]", shell("readelf", "-d", library))
    symbols = shell("nm", "--dynamic", "--defined-only", library)
    exported = set(re.findall(r" [^A] (\w+)", symbols))
    headers = "".join(path.read_text() for path in (prefix / "include/ohmstar").iterdir())
    assert exported == set(re.findall(r"^OHMSTAR_API[^(;]*?(\w+)\(", headers, re.M))


def test_each_header_compiles_alone_as_c_and_as_cxx(prefix, shell):
    headers = list((prefix / "include/ohmstar").iterdir())
    assert headers
    for compiler, language in (("cc", "c"), ("c++", "c++")):
        shell(compiler, "-x", language, "-fsyntax-only", "-Wall", "-Wpedantic", "-Werror", *headers)


def assert_example_runs(example):
    """It carries a density wave of amplitude 0.2 once round its box."""
    printed = dict(line.rsplit(" ", 1) for line in example("runtime.cpus=1").stdout.splitlines())
    assert float(printed["peak density"]) == pytest.approx(1.2, abs=1e-3)
    assert float(printed["L1 error"]) < 1e-5


def test_the_example_builds_with_cmake(prefix, shell, program, tmp_path):
    shell("cmake", "-S", prefix / EXAMPLE.parent, "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    shell("cmake", "--build", tmp_path)
    assert_example_runs(program(tmp_path / EXAMPLE.stem))


def test_the_example_builds_with_pkg_config(prefix, shell, program, tmp_path):
    (description,) = prefix.rglob("ohmstar.pc")
    variables = {**os.environ, "PKG_CONFIG_PATH": str(description.parent)}
    flags = shlex.split(shell("pkg-config", "--cflags", "--libs", "ohmstar", env=variables))
    rpath = f"-Wl,-rpath,{description.parents[1]}"
    shell("cc", prefix / EXAMPLE, *flags, rpath, "-lm", "-o", tmp_path / "mine")
    assert_example_runs(program(tmp_path / "mine"))


def test_the_installed_cases_are_accepted(prefix, program):
    cases = list((prefix / "share/ohmstar/cases").rglob("*.ini"))
    assert cases
    for case in cases:
        assert "[grid]" in program(prefix / "bin/ohmstar")("check", case).stdout


@pytest.fixture
def complete(prefix, shell, tmp_path):
    """What bash offers for the last of some words."""
    script = (
        'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
        '_ohmstar "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"'
    )
    files = (prefix / "share/bash-completion/completions/ohmstar", prefix / "bin/ohmstar")
    return lambda *words: shell("bash", "-c", script, "-", *files, *words, cwd=tmp_path).split()


def test_bash_completes_commands_cases_and_keys(complete, tmp_path):
    (tmp_path / "round.ini").touch()
    (tmp_path / "rough.txt").touch()
    assert complete("r") == ["run", "resume"]
    assert complete("run", "ro") == ["round.ini", "rotor"]
    assert complete("run", "rotor", "grid.c") == ["grid.cells="]
    assert complete("check", "blast", "problem.b") == ["problem.b0="]


def test_the_man_page_and_the_completion_have_every_command(prefix, program, shell, complete):
    usage = program(prefix / "bin/ohmstar")("--help").stdout
    commands = set(re.findall(r"^  ohmstar ([a-z]+)\b", usage, re.M))
    assert {"run", "resume", "check"} <= commands <= set(complete(""))
    page = shell("man", "--local-file", prefix / "share/man/man1/ohmstar.1")
    section = page.split("COMMANDS")[1].split("SIGNALS")[0]
    assert commands == set(re.findall(r"^ {7}([a-z]+)\b", section, re.M))


def test_pip_installs_the_python_package(prefix, shell, program, tmp_path):
    source, target = shutil.copytree(ROOT / "apps/python", tmp_path / "source"), tmp_path / "site"
    offline = ("--no-deps", "--no-index", "--no-build-isolation")
    shell(sys.executable, "-m", "pip", "install", *offline, "--target", target, source)
    assert (target / "ohmstar/py.typed").exists()
    run = program(prefix / "bin/ohmstar").run("rotor", "grid.cells=16,16", "time.max_steps=1")
    program(target / "bin/ohmstar-plot")("slice", run.dir, "p", env={"PYTHONPATH": target})
    assert (tmp_path / "slice.png").stat().st_size > 5000
