"""pip installs the package from a source distribution and from a git URL, without Node."""

import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CRATES = [f"entrofolio{part}" for part in ("", "-charts", "-price-files", "-python", "-text")]
# Compiled dependencies are shared with the checkout. Our own crates do little work here.
# Not --locked: the archive has no WebAssembly binding, so cargo prunes its lock file.
UNOPTIMISED = "--profile dev --features as-tested " + " ".join(
    f"--config profile.dev.package.{crate}.opt-level=0" for crate in CRATES
)


def source_distribution(folder):
    """Its files are dated now, or cargo would take them for compiled and reuse another build."""
    subprocess.run(["maturin", "sdist", "--out", folder / "made"], cwd=ROOT, check=True)
    (made,) = folder.glob("made/*.tar.gz")
    with tarfile.open(made) as old, tarfile.open(folder / made.name, "w:gz") as new:
        for member in old:
            member.mtime = int(time.time())
            new.addfile(member, old.extractfile(member))
    return folder / made.name


def git_url(folder):
    """A repository of the working tree as it is now, uncommitted changes included."""
    repository = folder / "repository.git"
    subprocess.run(["git", "init", "--quiet", "--bare", repository], check=True)
    settings = ["user.name=Test", "user.email=test@example.com", "commit.gpgsign=false"]
    git = ["git", f"--git-dir={repository}", f"--work-tree={ROOT}"]
    git += [word for setting in settings for word in ("-c", setting)]
    for words in (["add", "--all"], ["commit", "--quiet", "-m", "Test"]):
        subprocess.run(git + words, cwd=ROOT, check=True)
    return f"git+{repository.as_uri()}"


@pytest.mark.parametrize("source", [git_url, source_distribution])
def test_pip_installs_the_package_and_the_command(source, tmp_path):
    installed, traps = tmp_path / "installed", tmp_path / "traps"
    traps.mkdir()
    for name in ("node", "npm"):
        (traps / name).symlink_to(shutil.which("false"))
    env = os.environ | {
        "PATH": f"{traps}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(installed),
        "MATURIN_PEP517_ARGS": UNOPTIMISED,
        "CARGO_TERM_COLOR": "never",
    }

    def output(*words):
        return subprocess.check_output(words, cwd=tmp_path, env=env, text=True)

    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"]
    pip = [sys.executable, "-m", "pip", "install", "--log", tmp_path / "pip.log", *offline]
    output(*pip, "--target", installed, source(tmp_path))
    compiled = set(re.findall(r"Compiling (entrofolio\S*)", (tmp_path / "pip.log").read_text()))
    assert compiled == set(CRATES)
    program = "import entrofolio.gym; print(entrofolio.__file__, entrofolio.solve()['w'])"
    file, w = output(sys.executable, "-c", program).rsplit(maxsplit=1)
    assert Path(file).is_relative_to(installed) and float(w) == pytest.approx(0.0517253)
    assert json.loads(output(installed / "bin/entrofolio", "solve", "--json"))["w"] == float(w)
    assert {"py.typed", "_native.pyi"} <= {path.name for path in Path(file).parent.iterdir()}
