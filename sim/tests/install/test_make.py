"""What make does with its settings."""

import pytest
from support import make

pytestmark = pytest.mark.toolchain


@pytest.mark.parametrize(
    "goal, setting",
    [("conformance", "SEED"), ("demo", "FONT"), ("fpga-board", "BOARD"), ("test", "DUT")],
)
def test_a_setting_that_a_target_would_ignore_is_refused(goal, setting):
    assert f"does not take {setting}=" in make(goal, f"{setting}=1", status=2).stderr


def test_a_setting_may_be_for_one_goal_of_several():
    assert "gtkwave" in make("--dry-run", "help", "wave", "WAVE=Jo's trace.gtkw").stdout


def test_another_compiler_is_not_ignored_in_a_built_tree(tmp_path):
    target = tmp_path / "obj/sim/base/median.o"
    for compiler in ("gcc", "clang", "gcc"):
        make(f"BUILD={tmp_path}", f"CC={compiler}", "OPTIMISE=-O0", target)
        assert (b"clang version" in target.read_bytes()) == (compiler == "clang")
