/* What each command and register field is for, in the datasheets' terms. */
#include "tools/capture/explain.h"

#include <string.h>

#define SIZES "1 time|2 times|3 times|1 time"
#define HUES "cyan|yellow|red|blue|cyan-blue|green|orange|magenta"
#define LINES "none|1|2|3|4|5|6|7|8|9|10|11|12|12|12|12"
#define OFF_ON "off|on"

typedef enum {
    ANY,
    SEVEN_BIT_CODES,
    WITH_PAL_M,
    WITH_FRAME_INPUT
} chips;

static bool is_among(chips which, osd_type type) {
    const osd_traits *chip = &osd_chips[type];
    return which == ANY || (which == SEVEN_BIT_CODES && chip->glyphs < OSD_GLYPHS) ||
           (which == WITH_PAL_M && osd_system_command(type, OSD_PAL_M)) ||
           (which == WITH_FRAME_INPUT && chip->sel1_is_frame);
}

/* The first row whose name starts the field's name applies. */
static const struct {
    const char *name;
    chips on;
    const char *label;
    const char *values; /* from 0, between bars; NULL for a plain number */
} meanings[] = {
    {"AT", SEVEN_BIT_CODES, "unused: bit 7 of each character is its attribute", NULL},
    {"AT", ANY, "character attribute", OFF_ON},
    {"VS1", ANY, "first line's character height", SIZES},
    {"VS2", ANY, "second line's character height", SIZES},
    {"HS1", ANY, "first line's character width", SIZES},
    {"HS2", ANY, "second line's character width", SIZES},
    {"FS", ANY, "crystal oscillator at", "2fsc|4fsc"},
    {"VPM", ANY, "slicer operating mode", NULL},
    {"VP", ANY, "vertical display start position, in steps of 2 lines", NULL},
    {"HP", ANY, "horizontal display start position, in steps of 2 dots", NULL},
    {"LC", ANY, "dot clock from the", "LC oscillator|crystal"},
    {"TSTMOD", ANY, "test mode", OFF_ON},
    {"RAMERS", ANY, "display RAM is", "kept|erased, in about 500 us"},
    {"OSCSTP", ANY, "oscillators", "run|stop"},
    {"SYSRST", ANY, "registers are", "kept|reset until CS goes high"},
    {"BLK2", ANY, "complete fill covers the", "character area|video area"},
    {"BLK", ANY, "blanking", "off|at character size|at border (frame) size|fills completely"},
    {"BK1", ANY, "blinking period about", "0.5 s|1 s"},
    {"BK0", ANY, "blinking", OFF_ON},
    {"RV", ANY, "reverse video", OFF_ON},
    {"DSPON", ANY, "character display", OFF_ON},
    {"NP2", ANY, "format", "as NP says|with the 4.43 MHz subcarrier: NTSC 4.43 or PAL 60"},
    {"NP", WITH_PAL_M, "format", "NTSC|PAL-M|PAL|PAL-N"},
    {"NP", ANY, "format", "NTSC, 525 lines|NTSC, 625 lines|PAL, 525 lines|PAL, 625 lines"},
    {"NON", ANY, "scan is", "interlaced|noninterlaced"},
    {"INT", ANY, "synchronization is", "external|internal"},
    {"RSHLV2", ANY, "background levels", "differ from blue's|are blue's"},
    {"HLFINT", ANY, "internal sync while the input has none is", OFF_ON},
    {"BCL", ANY, "background colour", "on|off"},
    {"CB", ANY, "colour burst", "on|off, with BCL"},
    {"PH", ANY, "background colour", HUES},
    {"SEL0", ANY, "SEPOUT output selection, high bit", NULL},
    {"MOD0", ANY, "SEPOUT output selection, low bit", NULL},
    {"DISLIN", ANY, "display of", "12 lines|10 lines"},
    {"MUT", ANY, "CVOUT is", "normal|held at the pedestal level"},
    {"RN", ANY, "sync detection count, absent to present", NULL},
    {"SN", ANY, "sync detection count, present to absent", NULL},
    {"SEL1", WITH_FRAME_INPUT, "SEPIN carries", "vertical sync|a frame signal"},
    {"SEL1", ANY, "sliced data from SEPIN", OFF_ON},
    {"CTL3", ANY, "internal V separation", "on|off"},
    {"CINSEL", ANY, "CVCR switches in the", "characters and borders|video area"},
    {"CINCTL", ANY, "CVCR", OFF_ON},
    {"VNPSEL", ANY, "V is detected on its", "falling edge|rising edge"},
    {"VSPSEL", ANY, "V separation period about", "8.9 us|17.8 us"},
    {"MSKERS", ANY, "HSYNC and VSYNC masks", "on|off"},
    {"MSKSEL", ANY, "VSYNC mask of", "3 lines|20 lines"},
    {"EGL", ANY, "border (frame) has", "one level|two levels"},
    {"VSYSEL", ANY, "SEPIN polarity", "negative|positive"},
    {"HSYSEL", ANY, "SYNIN and SEPOUT polarity", "negative|positive"},
    {"LNBSEL", ANY, "special reverse video on line LNB", OFF_ON},
    {"LNCSEL", ANY, "special reverse video on line LNC", OFF_ON},
    {"MOD", ANY, "its reversed characters are", "coloured on white|white on colour"},
    {"LN", ANY, "line with its own background:", LINES},
    {"LP", ANY, "line background colour", HUES},
    {"VSPDCK", ANY, "LC oscillator", "runs|stops"},
    {"VSPSLC", ANY, "slicer VCO", "runs|stops"},
    {"OTDCS", ANY, "dot clock on external sync from the", "LC oscillator|crystal|VCO|VCO"},
    {"HLFTON", ANY, "half-tone signal on SYNCJDG", OFF_ON},
    {"SEL2", ANY, "SYNCJDG carries", "the sync judgement|its other signal"},
    {"OTHS", ANY, "H input on external sync", NULL},
    {"IND3", ANY, "dot clock on internal sync from the", "LC oscillator|crystal"},
    {"CPA", ANY, "data acquisition clock", NULL},
    {"VMW", ANY, "slicer's V mask period", NULL},
    {"HBS", ANY, "clock run-in and framing code check", NULL},
    {"BMS", ANY, "error checking by byte", NULL},
    {"EMS", ANY, "handling of data with errors", NULL},
    {"DCE", ANY, "error checking of unused bytes", NULL},
    {"ECV", ANY, "biphase check of that VPS byte", NULL},
    {"ECP", ANY, "Hamming check of that PDC byte", NULL},
    {"SJNS", ANY, "noise threshold of the sync judgement", NULL},
    {"SJCS", ANY, "sampling clock of the sync judgement", NULL},
    {"V", ANY, "display memory line address", NULL},
    {"H", ANY, "display memory column address", NULL},
};

const char *command_title(unsigned command) {
    static const char *const titles[] = {
        "write address", "character write", "vertical size and start position",
        "horizontal size and start position", [6] = "synchronizing signal detection"};
    if (command < COUNT_OF(titles) && titles[command])
        return titles[command];
    return command >= 13 && command <= 17 ? "VPS/PDC control" : "display control";
}

void print_meaning(FILE *out, osd_type chip, const osd_field *field, unsigned value) {
    fprintf(out, "  #     %s = %u", field->name, value);
    for (size_t i = 0; i < COUNT_OF(meanings); i++) {
        /* A name of one letter would start too many others. */
        size_t length = meanings[i].name[1] ? strlen(meanings[i].name) : 2;
        if (strncmp(field->name, meanings[i].name, length) != 0 || !is_among(meanings[i].on, chip))
            continue;
        fprintf(out, ": %s", meanings[i].label);
        const char *word = meanings[i].values;
        for (unsigned skipped = 0; word && *word && skipped < value; skipped++)
            word += strcspn(word, "|") + (strchr(word, '|') != NULL);
        if (word)
            fprintf(out, " %.*s", (int)strcspn(word, "|"), word);
        break;
    }
    putc('\n', out);
}
