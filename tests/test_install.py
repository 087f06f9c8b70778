"""The package, installed away from the checkout, checks the example."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile

import pytest

from support import BRACKET, ROOT


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install") / "source"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "dist"))
    return folder


def install_and_check(requirement, folder):
    """Into a new environment that borrows this one's dependencies, so that no network is needed."""
    venv.create(folder / "env")
    python = folder / "env" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    packages = run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))").strip()
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--target", packages, requirement)
    (folder / packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    job = shutil.copy(BRACKET, folder)
    assert packages in run(python, "-c", "import ankerlex.engine as e; print(e.__file__)", cwd=folder)
    result = json.loads(run(python, "-m", "ankerlex", "check", job, "--json", cwd=folder))
    assert (result["verdict"], result["utilisation"]) == ("pass", pytest.approx(0.927, abs=5e-4))


def test_from_a_wheel_built_from_the_source_archive(source, tmp_path):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {name.split("/")[0] for name in archive.namelist() if ".dist-info" not in name} == {"ankerlex"}
    install_and_check(wheel, tmp_path)


@pytest.mark.skipif(not shutil.which("git") and not os.environ.get("CI"), reason="git is not installed")
def test_from_a_git_url(source, tmp_path):
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for arguments in (("init",), ("add", "."), ("commit", "-m", "test")):
        run("git", *identity, *arguments, cwd=source)
    install_and_check(f"git+{source.as_uri()}", tmp_path)
