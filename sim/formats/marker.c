#include "formats/marker.h"

#include <string.h>

enum {
    BOX_MARGIN = 6
};

static const uint8_t MAGENTA[3] = {255, 0, 255}, YELLOW[3] = {255, 255, 0};

static void paint(picture *image, int x, int y, const uint8_t rgb[3]) {
    x = x < 0 ? 0 : x < PICTURE_WIDTH ? x : PICTURE_WIDTH - 1;
    y = y < 0 ? 0 : y < image->height ? y : image->height - 1;
    if (memcmp(image->rgb[y][x], MAGENTA, sizeof MAGENTA) != 0)
        memcpy(image->rgb[y][x], rgb, sizeof MAGENTA);
}

void marker_mark(marker *m, int x, int y) {
    paint(m->image, x, y, MAGENTA);
    m->left = m->any && m->left < x ? m->left : x;
    m->right = m->any && m->right > x ? m->right : x;
    m->top = m->any && m->top < y ? m->top : y;
    m->bottom = m->any && m->bottom > y ? m->bottom : y;
    m->any = true;
}

void marker_box(const marker *m) {
    for (int y = m->top - BOX_MARGIN; m->any && y <= m->bottom + BOX_MARGIN; y++)
        for (int x = m->left - BOX_MARGIN; x <= m->right + BOX_MARGIN; x++)
            if (y == m->top - BOX_MARGIN || y == m->bottom + BOX_MARGIN ||
                x == m->left - BOX_MARGIN || x == m->right + BOX_MARGIN)
                paint(m->image, x, y, YELLOW);
}
