#include "base/extension.h"

#include <string.h>
#include <strings.h>

static const char text[] = ".csv.gtkw.hex.htm.html.json.mcm.mem.svg.txt.vcd.vec.xml.yaml.yml";
static const char binary[] = ".avi.bmp.dsl.flac.fsdb.fst.ghw.gif.gz.jpeg.jpg.lxt.m4v.mkv.mov.mp3"
                             ".mp4.mpeg.mpg.mv.npy.pdf.pgm.png.ppm.so.sr.t42.tif.tiff.ts.vvp.wav"
                             ".webm.webp.wlf.wmv.xlsx.y4m.yuv.zip";

static bool listed(const char *list, const char *extension) {
    size_t length = strlen(extension);
    for (; list; list = strchr(list + 1, '.'))
        if (strncasecmp(list, extension, length) == 0 && (list[length] == '.' || !list[length]))
            return true;
    return false;
}

bool names_another_format(const char *path, const char *format) {
    const char *extension = strrchr(path, '.');
    if (!extension || strcasecmp(extension, format) == 0 ||
        (strcasecmp(extension, ".txt") == 0 && listed(text, format)))
        return false;
    return listed(text, extension) || listed(binary, extension);
}

bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}
