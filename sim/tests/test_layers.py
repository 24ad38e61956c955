"""The lint that keeps the harness in layers."""

import pytest
from support import ROOT

from verify import layers


def test_the_harness_is_in_layers():
    assert not list(layers.faults(ROOT / "sim"))


@pytest.mark.parametrize(
    ("file", "include", "fault"),
    [
        ("base/a.c", '"run/b.h"', "base/a.c:1: base may not include run/b.h"),
        ("tv/monitor/a.h", "<run/b.h>", "tv may not include"),
        ("vector/a.c", '"../run/b.h"', "vector may not include"),
        ("tools/font/a.c", '"tools/random/b.h"', "tools/font may not include"),
        ("extra/a.c", '"run/b.h"', "its folder is no layer"),
    ],
)
def test_an_upward_include_is_found(tmp_path, file, include, fault):
    for name, text in {"run/b.h": "", "tools/random/b.h": "", file: f"#include {include}"}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    (found,) = layers.faults(tmp_path)
    assert fault in found
