"""Today's headers against the releases': every struct, constant and function is as it was."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
RELEASES = {"0.1.0": HERE / "include", "0.2.0": HERE / "format-2/include"}
TODAY = HERE.parents[1] / "include"


def declarations(folder):
    text = "".join(path.read_text() for path in sorted(folder.glob("ohmstar/*.h")))
    return re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)


def structs(text):
    return {name: body for body, name in re.findall(r"typedef struct \{([^}]*)\} (\w+);", text)}


def members(body):
    body = re.sub(r"\(\*(\w+)\)\([^)]*\)", r"\1", body)
    return re.findall(r"(\w+)(?:\[\w+\])?[,;]", body)


def assertions(text):
    """C that compiles after today's headers only if they agree with the released `text`."""
    for name, body in structs(text).items():
        old = f"released_{name}"
        yield f"typedef struct {{{body}}} {old};"
        yield f'_Static_assert(sizeof({name}) == sizeof({old}), "{name}");'
        for member in members(body):
            types = ", ".join(f"__typeof__((({each} *)0)->{member})" for each in (name, old))
            place = f"offsetof({name}, {member}) == offsetof({old}, {member})"
            yield f'_Static_assert({place} && __builtin_types_compatible_p({types}), "{member}");'
    for name, value in re.findall(r"(OHMSTAR_\w+) = (\d+)", text):
        yield f'_Static_assert({name} == {value}, "{name}");'
    for prototype, name in re.findall(r"^(OHMSTAR_API[^(;]*?(\w+)\([^;]*;)", text, re.MULTILINE):
        yield f"typedef __typeof__({name}) still_declared_{name};\n{prototype}"
    yield from re.findall(r"^typedef (?:void|double) [^;]*;", text, re.MULTILINE)


def breaches(release, folder):
    released, today = declarations(RELEASES[release]), structs(declarations(folder))
    source = ["#include <stddef.h>", "#include <ohmstar/ohmstar.h>", *assertions(released)]
    command = ["cc", "-std=c11", "-fsyntax-only", f"-I{folder}", "-xc", "-"]
    found = subprocess.run(command, input="\n".join(source), capture_output=True, text=True).stderr
    # A member that fits into padding moves nothing, but an old program leaves it unset.
    for name, body in structs(released).items():
        if members(body) != members(today.get(name, "")):
            found += f"{name} has other members\n"
    return found


@pytest.mark.parametrize("release", RELEASES)
def test_the_released_interface_is_frozen(release):
    assert breaches(release, TODAY) == ""


@pytest.mark.parametrize(
    ("header", "old", "new", "named"),
    [
        ("run.h", "double l1_error_q;", "double l1_error_q, more;", "ohmstar_result"),
        ("problem.h", "bool has_E;", "bool has_E, more;", "ohmstar_state"),
        ("run.h", "long steps;", "double steps;", "steps"),
        ("run.h", "ROWS = 96", "ROWS = 97", "OHMSTAR_USAGE_ROWS"),
        ("problem.h", "(double seed", "(int seed", "ohmstar_noise"),
        ("process.h", "ohmstar_finish", "ohmstar_end", "ohmstar_finish"),
        ("runner.h", "int index", "long index", "ohmstar_runner_name"),
        ("problem.h", "typedef double ohmstar_", "typedef float ohmstar_", "scalar_function"),
    ],
)
def test_a_breach_is_found(tmp_path, header, old, new, named):
    path = shutil.copytree(RELEASES["0.2.0"], tmp_path / "include") / "ohmstar" / header
    path.write_text(path.read_text().replace(old, new))
    assert named in breaches("0.2.0", tmp_path / "include")
