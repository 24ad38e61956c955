/* The screens that tell the guesses' alternatives apart, whatever the chip's font:
 * docs/identify.md. They keep to the left columns, so that they fit the picture at any dot clock
 * and trim. */
#ifndef SIM_TOOLS_IDENTIFY_PLAN_H
#define SIM_TOOLS_IDENTIFY_PLAN_H

#include "lc747xx.h"

#include <stdio.h>

enum {
    PLAN_COLUMNS = 14, /* the first and last hold the marks of tools/font/screen.h */
    PLAN_CODES = 126,  /* the glyphs that the first screen shows, between the marks */
    PLAN_VP = 16,
    PLAN_HP = 34,
    PLAN_LARGE = 3,        /* the size of the glyphs with borders */
    PLAN_LARGE_GLYPHS = 8, /* in two rows */
    PLAN_HUE_ROWS = 9,     /* from the top; the rows below have glyphs */
    PLAN_BLUE2 = 1 << 30   /* the blue option, as one more bit beside the guesses */
};

typedef enum {
    SCREEN_FONT,
    SCREEN_MARKS,
    SCREEN_CELLS,
    SCREEN_BORDERS,
    SCREEN_HUES,
    SCREEN_FIELDS,
    SCREEN_HLFINT,
    SCREENS
} screen_kind;

typedef struct {
    const char *name, *purpose;
    uint32_t decides;
} screen_info;

extern const screen_info plan_screens[SCREENS];
extern const uint8_t plan_large_codes[PLAN_LARGE_GLYPHS];

typedef struct {
    osd_type chip;
    bool four_fsc; /* the crystal */
} plan;

/* The first so many screens apply to the chip. */
unsigned plan_length(const plan *p);
/* The alternatives that a screen tells apart on this chip. */
uint32_t plan_decides(const plan *p, screen_kind screen);

/* As a vector; or onto a model, in no time. */
void plan_write(const plan *p, screen_kind screen, FILE *out);
void plan_show(const plan *p, screen_kind screen, osd_chip *model);

#endif
