/* libFuzzer entry: a .y4m. Each frame of a file that opens must read, in any order, and draw. */
#include "formats/y4m.h"
#include "tv/source/film.h"

#include <stdlib.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_frames(y4m *file, size_t size) {
    if (file->frames * file->frame_bytes > size)
        abort();
    uint8_t *planes = allocate(file->frame_bytes, 1);
    if (!y4m_read(file, file->frames - 1, planes) || !y4m_read(file, 0, planes) ||
        !y4m_read(file, file->frames / 2, planes))
        abort();
    free(planes);
}

/* Few rows keep the scaling short. The times are of a first field, a second one, and the end. */
static void draw_frames(const uint8_t *data, size_t size, double rate) {
    static FILE *copy;
    char path[32];
    problem why;
    if ((!copy && !(copy = tmpfile())) || ftruncate(fileno(copy), 0) != 0 ||
        pwrite(fileno(copy), data, size, 0) != (ssize_t)size)
        abort();
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(copy));
    film *pictures = film_open(path, "fuzz.y4m", &why);
    if (!pictures)
        abort();
    const double places[] = {0.25, 1.75, 1e6};
    film_row row;
    film_draw(pictures, places[size % 3] / rate, (int)(size % 2), 2, &row);
    for (int x = 0; x < FILM_CLOCKS; x++)
        if (!(row.y[x] >= 0 && row.y[x] <= 1))
            abort();
    film_free(pictures);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FILE *stream = fmemopen((void *)data, size, "rb");
    if (!stream)
        return 0;
    y4m file;
    problem why;
    if (y4m_open(&file, stream, "fuzz.y4m", &why)) {
        read_frames(&file, size);
        draw_frames(data, size, file.rate);
    }
    fclose(stream);
    return 0;
}
