"""The tests can run without gmpy2, and the docs' examples run in a scratch folder with the example problems."""

import shutil
import sys

import pytest


def pytest_addoption(parser):
    parser.addoption("--without-gmpy2", action="store_true", help="use Fraction, as the web page does")


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config):
    if config.getoption("--without-gmpy2"):
        assert "lfpgub" not in sys.modules
        sys.modules["gmpy2"] = None


@pytest.fixture
def scratch_checkout(request, tmp_path, monkeypatch):
    shutil.copytree(request.config.rootpath / "notebooks" / "problems", tmp_path / "notebooks" / "problems")
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _docs_write_no_files_here(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("scratch_checkout")
