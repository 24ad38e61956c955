/* What the shortcuts share. They call the rules, and no rule calls them.
 * tests/unit_quiet.c holds them to a twin that takes each clock by osd_plain_tick. */
#ifndef CMODEL_FAST_FAST_H
#define CMODEL_FAST_FAST_H

#include "../model.h"

/* quiet.c: after each clock, ends the quiet if an input has moved. */
void osd_quiet_watch(osd_chip *chip);
/* After a plain clock, counts the quiet ones that follow. */
void osd_quiet_plan(osd_chip *chip);

/* The text's pixel at h, asking the rule once a dot. `known` starts each line at OSD_NOWHERE. */
static inline unsigned osd_known_pixel(osd_chip *chip, osd_known_dot *known, int h) {
    int x = osd_text_dot(chip, h);
    if (x != known->x)
        *known = (osd_known_dot){x, osd_text_pixel(chip, x)};
    return known->pixel;
}

#endif
