import tempfile
from pathlib import Path

from wetline._jit import cache


def test_kernels_are_kept_elsewhere_when_the_usual_folder_cannot_be_written(tmp_path, monkeypatch):
    (tmp_path / "home").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "home" / "kernels"))
    monkeypatch.setattr(cache, "_root", cache._root.__wrapped__)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert Path(cache.folder_for("wetline.errors")).parents[1] == tmp_path
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "home"))
    assert cache.folder_for("wetline.errors") is None
