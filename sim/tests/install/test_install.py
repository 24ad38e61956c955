"""From the source archive to an installation that works without the source."""

import os
import shutil
import subprocess

import pytest
from PIL import Image
from support import BUILD, make

pytestmark = pytest.mark.toolchain


def test_the_archive_installs_a_working_program_and_library(tmp_path):
    make("dist")
    (archive,) = BUILD.glob("lc747xx-*.tar.gz")
    shutil.unpack_archive(archive, tmp_path / "source")
    (source,) = (tmp_path / "source").iterdir()
    prefix = tmp_path / "prefix"
    make("install", f"PREFIX={prefix}", "OPTIMISE=-O1", folder=source)
    shutil.rmtree(source)

    def shell(command):
        settings = {
            "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
            "SHARE": f"{prefix}/share/lc747xx",
        }
        settings["PATH"] = f"{prefix}/bin:{os.environ['PATH']}"
        subprocess.run(command, shell=True, check=True, cwd=tmp_path, env=os.environ | settings)

    shell('osdsim run "$SHARE/vectors/demo/menu.vec" --png menu.png')
    shell('cc "$SHARE/examples/frame.c" $(pkg-config --cflags --libs lc747xx) -o shared')
    shell('cc -static "$SHARE/examples/frame.c" $(pkg-config --cflags --libs lc747xx) -o static')
    shell("./shared >shared.ppm && ./static >static.ppm && cmp shared.ppm static.ppm")
    for name in ("menu.png", "shared.ppm"):
        picture = Image.open(tmp_path / name)
        assert picture.size == (720, 576)
        assert picture.convert("L").getextrema()[1] > 200
    assert len((prefix / "share/lc747xx/examples/frame.c").read_text().splitlines()) < 50
    assert (prefix / "share/man/man1/osdsim.1").is_file()
    assert (prefix / "share/lc747xx/rtl/osd_core.v").is_file()
