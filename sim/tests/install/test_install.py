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
    shutil.unpack_archive(archive, tmp_path / "Jo's source")
    (source,) = (tmp_path / "Jo's source").iterdir()
    prefix = tmp_path / "Jo's prefix"
    make("install", f"PREFIX={prefix}", "OPTIMISE=-O1", folder=source)
    (source / "Jo's vectors").mkdir()
    (source / "Jo's vectors/a.vec").write_text("reset\nexpect reg VP 0\n")
    make("conformance", "VECTORS=Jo's vectors", "CONFORMANCE_OUT=Jo's report", folder=source)
    assert "a.vec" in (source / "Jo's report/results.json").read_text()
    picked = "TESTS=sim/tests/vector -n 0 -k empty_vector"
    assert "1 passed" in make("test", "--old-file=units", picked, folder=source).stdout
    shutil.rmtree(source)

    def shell(command):
        settings = {
            "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
            "SHARE": f"{prefix}/share/lc747xx",
        }
        settings["PATH"] = f"{prefix}/bin:{os.environ['PATH']}"
        subprocess.run(command, shell=True, check=True, cwd=tmp_path, env=os.environ | settings)

    shell('osdsim run "$SHARE/vectors/demo/menu.vec" --png menu.png')
    shell('cp "$SHARE/examples/frame.c" .')
    shell('eval cc frame.c "$(pkg-config --cflags --libs lc747xx)" -o shared')
    shell('eval cc -static frame.c "$(pkg-config --cflags --libs lc747xx)" -o static')
    shell("./shared >shared.ppm && ./static >static.ppm && cmp shared.ppm static.ppm")
    shell('cp "$SHARE/examples/label.c" .')
    shell('eval cc label.c "$(pkg-config --cflags --libs osdsim)" -o label && ./label')
    for name in ("menu.png", "shared.ppm"):
        picture = Image.open(tmp_path / name)
        assert picture.size == (720, 576)
        assert picture.convert("L").getextrema()[1] > 200
    assert len((prefix / "share/lc747xx/examples/frame.c").read_text().splitlines()) < 50
    assert (prefix / "share/man/man1/osdsim.1").is_file()
