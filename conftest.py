"""The docs' examples run in a scratch folder with the example problems."""

import shutil

import pytest


@pytest.fixture
def scratch_checkout(request, tmp_path, monkeypatch):
    shutil.copytree(request.config.rootpath / "notebooks" / "problems", tmp_path / "notebooks" / "problems")
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _docs_write_no_files_here(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("scratch_checkout")
