"""Our own core raises no alarm in what firmware does to it, and keeps off the input's sync."""

import numpy as np
import pytest
from support import OSDSIM

from verify import firmware_runs

FIELD = 540_000


@pytest.mark.parametrize("runs, flags", [(3, ()), (15, ("--dut", "model"))], ids=["core", "model"])
def test_a_slice_of_the_firmware_runs(tmp_path, runs, flags):
    total = firmware_runs.campaign(OSDSIM, tmp_path, f"slice{runs}", runs, *flags)
    assert total["runs"] == runs and not total["alarms"]
    assert total["pixels"] + total["samples"] > runs * 300_000


@pytest.mark.parametrize("leave", ["set INT=0", "reset\nset standard=pal BLK=3 BLK2=1 DSPON=1"])
def test_going_back_to_video_leaves_its_sync_whole(osdsim, vector, tmp_path, leave):
    """The fill covers the whole picture, so it would meet any pulse that the raster misplaces."""
    osdsim("video", "pal black", "--fields", 4, "--out", "in.mv")
    in_sync = np.fromfile(tmp_path / "in.mv", "<i2") < -550
    for phase in np.random.default_rng(1).integers(FIELD // 8, FIELD, 8):
        back = FIELD + phase * 7 % FIELD
        text = f"video pal black\nwait {phase} clocks\nreset\n"
        text += f"set standard=pal INT=1 BLK=3 BLK2=1 DSPON=1\nwait until {back} clocks\n{leave}\n"
        text += f"wait until {len(in_sync)} clocks\n"
        osdsim("run", vector(text), "--dut", "model", "--cvout", "out.mv")
        out = np.fromfile(tmp_path / "out.mv", "<i2")
        after = back + 4 * 1728  # the commands, and the clamp's settling
        assert out[after + 1 :][in_sync[after:-1]].max() < 1000
        assert (out[-FIELD:] == 1500).mean() > 0.7  # the fill is back


def test_a_menu_goes_at_the_phase_that_met_the_field_sync(osdsim, vector):
    text = "video pal bars\nwait 12 ms\nreset\nset standard=pal INT=1 HP=35 DSPON=1\nfill 1\n"
    osdsim("run", vector(text + "wait 2 fields\nset INT=0\nwait 3 fields\n"))


def test_a_field_sync_that_nobody_could_foresee_is_no_alarm(osdsim, vector):
    """The last rows of a 625-line screen reach the first field sync of 525 lines."""
    text = "video pal\nset RAMERS=1\nwait 700 us\nset VP=16 HP=30 BLK=3 BLK2=1 DSPON=1\n"
    text += "wait 2.99 fields\nvideo noise 40\nvideo ntsc\nwait 4 fields\n"
    osdsim("run", vector(text + "video noise off\nwait picture\n"), "--dut", "model")
