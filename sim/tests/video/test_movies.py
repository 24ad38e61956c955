"""--movie and `video picture`. ffmpeg makes the films that go in, and reads those that come out."""

import shlex
import subprocess
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

COLOURS = [(255, 255, 255), (255, 255, 0), (0, 255, 255), (0, 255, 0), (255, 0, 255), (255, 0, 0)]
COLOURS += [(0, 0, 255), (0, 0, 0), (128, 128, 128), (200, 150, 120), (40, 90, 60), (120, 120, 140)]


def ffmpeg(*arguments, stdin=None):
    command = ["ffmpeg", "-v", "error", "-y", *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, check=True).stdout


def frames_of(path, height):
    raw = ffmpeg("-i", path, "-f", "rawvideo", "-pix_fmt", "rgb24", "-")
    return np.frombuffer(raw, np.uint8).reshape(-1, height, 720, 3).astype(int)


def film(path, frames, *flags, rate=25):
    pixels = np.array(frames, np.uint8)
    shape = ["-s", f"{pixels.shape[2]}x{pixels.shape[1]}", "-r", rate]
    ffmpeg(
        "-f",
        "rawvideo",
        "-pix_fmt",
        "rgb24",
        *shape,
        "-i",
        "-",
        *flags,
        path,
        stdin=pixels.tobytes(),
    )


def patches():
    return np.array(COLOURS).reshape(3, 4, 3).repeat(41, 0).repeat(41, 1)


def worst_patch(frame):
    height = len(frame)
    middles = [(height * (2 * r + 1) // 6, 90 + 180 * c) for r in range(3) for c in range(4)]
    found = [frame[y - 20 : y + 20, x - 30 : x + 30].mean((0, 1)) for y, x in middles]
    return np.abs(np.array(found) - COLOURS).max()


@pytest.mark.sweep
@pytest.mark.parametrize(
    "standard, height, layout",
    [
        ("pal", 576, "png"),
        ("ntsc", 480, "yuv420p"),
        ("pal-m", 480, "yuvj422p"),
        ("288p", 576, "yuv444p"),
    ],
)
def test_flat_colours_come_through(osdsim, vector, tmp_path, standard, height, layout):
    name = "in.png" if layout == "png" else "in.y4m"
    if layout == "png":
        Image.fromarray(patches().astype(np.uint8)).save(tmp_path / name)
    else:
        film(tmp_path / name, [patches()], "-pix_fmt", layout)
    source = vector(
        f"video {standard}\nvideo picture {name}\nwait {82 if height == 576 else 68} ms"
    )
    osdsim("run", source, "--dut", "model", "--movie", "out.y4m")
    frames = frames_of(tmp_path / "out.y4m", height)
    assert len(frames) == 2 and worst_patch(frames[-1]) <= 10


@pytest.mark.parametrize(
    "standard, height, rate", [("pal", 576, "25"), ("ntsc", 480, "30000/1001")]
)
def test_no_frame_is_lost_or_doubled_and_the_last_stays(
    osdsim, vector, tmp_path, standard, height, rate
):
    greys = [40, 200, 80, 240, 120, 0, 160]
    film(tmp_path / "in.y4m", [np.full((8, 8, 3), g) for g in greys], "-pix_fmt", "gray", rate=rate)
    text = f"video {standard}\nvideo picture in.y4m\nset standard={standard}\nwait 16.2 fields"
    osdsim("run", vector(text), "--dut", "model", "--movie", "out.y4m")
    frames = frames_of(tmp_path / "out.y4m", height)[:, 100:400, 100:600]
    for field in (frames[:, ::2], frames[:, 1::2]):
        assert np.abs(field.mean((1, 2, 3)) - [*greys, 160]).max() < 5


@pytest.mark.parametrize("standard, height", [("pal", 576), ("ntsc", 480)])
def test_a_picture_keeps_its_place_to_the_line(osdsim, vector, tmp_path, standard, height):
    picture = np.zeros((height, 720), np.uint8)
    picture[101:204, 300:420] = 255
    Image.fromarray(picture).save(tmp_path / "in.png")
    text = f"video {standard}\nvideo picture in.png\nwait 3 fields"
    osdsim("run", vector(text), "--dut", "model", "--png", "out.png")
    box = Image.open(tmp_path / "out.png").convert("L").point(lambda v: 255 * (v > 128)).getbbox()
    assert (box[1], box[3]) == (101, 204) and abs(box[0] - 300) <= 1 and abs(box[2] - 420) <= 1


def played(osdsim, vector, tmp_path, standard, name, fields):
    text = (
        f"video {standard}\nvideo picture {name}\nset standard={standard}\nwait {fields}.2 fields"
    )
    osdsim("run", vector(text), "--dut", "model", "--movie", "out.y4m")
    return frames_of(tmp_path / "out.y4m", 576 if standard == "pal" else 480)


@pytest.mark.parametrize(
    "order, height, standard, rate",
    [
        ("bff", 576, "pal", "25"),
        ("bff", 480, "ntsc", "30000/1001"),
        ("bff", 1080, "pal", "25"),
        ("tff", 1080, "pal", "25"),
        ("mixed", 576, "pal", "25"),
    ],
)
def test_fields_play_in_their_order(osdsim, vector, tmp_path, order, height, standard, rate):
    greys = [30, 70, 110, 150, 190, 230]
    frames = [np.full((height, 8, 3), grey) for grey in greys]
    weave = f"tinterlace=interleave_{'top' if order == 'tff' else 'bottom'}"
    path = tmp_path / "in.y4m"
    film(path, frames, "-vf", weave, "-pix_fmt", "yuv444p", rate=2 * Fraction(rate))
    if order == "mixed":
        path.write_bytes(path.read_bytes().replace(b" Ib", b" Im").replace(b"ME\n", b"ME Ibii\n"))
    out = played(osdsim, vector, tmp_path, standard, "in.y4m", 8)[:, 100:400, 100:600]
    fields = [frame[parity::2].mean() for frame in out for parity in (0, 1)]
    assert fields == pytest.approx([*greys, *greys[-2:]], abs=5)


def test_bottom_first_lines_move_as_ffmpeg_moves_them(osdsim, vector, tmp_path):
    lines = np.random.default_rng(1).integers(0, 256, (576, 1, 1)) + np.zeros((8, 3))
    film(tmp_path / "b.y4m", [lines], "-vf", "setfield=bff", "-pix_fmt", "yuv444p")
    ffmpeg("-i", tmp_path / "b.y4m", "-vf", "fieldorder=tff", tmp_path / "t.y4m")
    ours, theirs = (played(osdsim, vector, tmp_path, "pal", f"{n}.y4m", 4) for n in "bt")
    assert theirs.std() > 30 and (ours == theirs)[:, :-1].all()  # the last line is made up


def test_the_manuals_ffmpeg_line_keeps_an_hd_films_colours(osdsim, vector, tmp_path):
    hd = ["-vf", "scale=1280:720:out_color_matrix=bt709", "-colorspace", "bt709"]
    film(tmp_path / "holiday.mp4", [patches()], *hd, "-pix_fmt", "yuv420p")
    manual = (Path(__file__).parents[3] / "docs/video.md").read_text().splitlines()
    line = next(line for line in manual if line.startswith("ffmpeg -i holiday.mp4"))
    subprocess.run(shlex.split(line), cwd=tmp_path, capture_output=True, check=True)
    assert worst_patch(played(osdsim, vector, tmp_path, "pal", "in.y4m", 4)[-1]) <= 10


@pytest.mark.parametrize("command", ['picture "My Photo.png"', "picture 'My Photo.png' "])
def test_a_quoted_name_may_have_a_space(osdsim, tmp_path, command):
    Image.fromarray(patches().astype(np.uint8)).save(tmp_path / "My Photo.png")
    osdsim("video", command, "--png", "out.png")
    assert worst_patch(np.array(Image.open(tmp_path / "out.png").convert("RGB"))) <= 10


def test_a_lost_or_changed_standard_gives_dark_or_rescaled_frames(osdsim, vector, tmp_path):
    text = "video pal white\nwait 80 ms\nvideo off\nwait 120 ms\nvideo ntsc grey\nwait 69 ms"
    osdsim("run", vector(text), "--dut", "model", "--movie", "out.y4m")
    frames = frames_of(tmp_path / "out.y4m", 576)[:, 20:560, 100:600].mean((1, 2, 3))
    assert np.abs(frames - [255, 255, 0, 0, 0, 128, 128]).max() < 10


def test_standard_output_carries_the_movie_alone(osdsim, vector):
    done = osdsim("run", vector("wait 41 ms"), "--dut", "model", "--movie", "-")
    assert done.stdout.startswith("YUV4MPEG2 W720 H576 ") and done.stdout.count("FRAME\n") == 1
    assert "test.vec" in done.stderr and "test.vec" not in done.stdout


FRAME = b"FRAME\n" + bytes(6)


@pytest.mark.parametrize(
    "content, cause",
    [
        (b"", "no whole YUV4MPEG2 header"),
        (b"\xff\xd8\xff\xe0JFIF", "not a PNG"),
        (b"\x89PNG\r\n", "cut short"),
        (b"YUV4MPEG2 W2 H2\n", "holds no frame"),
        (b"YUV4MPEG2 W2 H2\n" + FRAME + FRAME[:-1], "frame 2 is cut short"),
        (b"YUV4MPEG2 W2 H2\n" + FRAME + b"FRA", "frame 2 is cut short"),
        (b"YUV4MPEG2 W2 H2\n" + FRAME + b"x\n" + FRAME, "frame 2 does not begin with FRAME"),
        (b"YUV4MPEG2 W2 H2 C420p10\n" + FRAME, "C420p10 is not supported"),
        (b"YUV4MPEG2 W2\n" + FRAME, "needs W and H"),
        (b"YUV4MPEG2 W99999 H99999\n" + FRAME, "limit of 8192"),
        (b"YUV4MPEG2 W2 H2 F25\n" + FRAME, "frame rate"),
        (b"YUV4MPEG2 W2 H2 F25:0\n" + FRAME, "frame rate"),
    ],
)
def test_a_bad_film_is_refused_with_its_cause(osdsim, vector, tmp_path, content, cause):
    (tmp_path / "in.y4m").write_bytes(content)
    (tmp_path / "out.y4m").write_text("old")
    done = osdsim("run", vector("reset\nvideo picture in.y4m"), "--movie", "out.y4m", status=2)
    assert "test.vec:2: in.y4m: " in done.stderr and cause in done.stderr
    assert (tmp_path / "out.y4m").read_text() == "old"


def test_a_movie_cannot_overwrite_its_film(osdsim, vector, tmp_path):
    (tmp_path / "in.y4m").write_bytes(b"YUV4MPEG2 W2 H2\n" + FRAME)
    done = osdsim("run", vector("video picture in.y4m"), "--movie", "in.y4m", status=2)
    assert "would overwrite the input" in done.stderr
