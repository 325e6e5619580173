"""Installs the build tree that holds $OHMSTAR."""

import contextlib
import subprocess

import pytest

from cli.conftest import Command, binary, environment


@pytest.fixture(scope="session")
def shell():
    """Runs a program that must succeed, and gives its output."""

    def shell(*words, **options):
        done = subprocess.run([*map(str, words)], capture_output=True, text=True, **options)
        assert done.returncode == 0, f"{words}\n{done.stdout}\n{done.stderr}"
        return done.stdout

    return shell


@pytest.fixture(scope="session")
def build(binary):
    return binary.parents[1]


@pytest.fixture(scope="session")
def prefix(shell, build, tmp_path_factory):
    """An installation that has been moved since."""
    folder = tmp_path_factory.mktemp("install")
    shell("cmake", "--install", build, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture
def program(environment, tmp_path):
    """program(path) is a Command for another executable."""
    with contextlib.ExitStack() as stack:
        yield lambda path: stack.enter_context(
            contextlib.closing(Command(path, tmp_path, environment))
        )
