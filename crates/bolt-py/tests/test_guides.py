"""The guides show what their code prints."""

import doctest

import pytest


@pytest.mark.parametrize("guide", ["docs/python.md", "crates/bolt-py/README.md"])
def test_guide(guide, repository, data, monkeypatch):
    monkeypatch.chdir(data)
    failed, attempted = doctest.testfile(
        str(repository / guide),
        module_relative=False,
        encoding="utf-8",
        optionflags=doctest.NORMALIZE_WHITESPACE,
    )
    assert attempted > 0
    assert failed == 0
