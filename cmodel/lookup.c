/* Questions that the table of chips answers. */
#include "model.h"

enum {
    FIRST_BYTE = 0x80,
    EXTENDED_CODE = 7, /* bits 6 to 4 of F0 to FF */
    COMMAND5 = 0xD000,
    NP_SHIFT = 10, /* in its word */
    NP2_SHIFT = 6
};

const char *osd_type_name(osd_type type) {
    return (unsigned)type < OSD_TYPES ? osd_chips[type].name : "unknown";
}

unsigned osd_command_number(osd_type type, bool i2c, uint8_t first_byte) {
    unsigned code = first_byte >> 4 & 7U;
    if (code < EXTENDED_CODE)
        return i2c ? OSD_NO_COMMAND : code;
    if ((unsigned)type >= OSD_TYPES)
        return OSD_NO_COMMAND;
    const osd_traits *traits = &osd_chips[type];
    unsigned command = (i2c ? traits->extended_i2c : traits->extended)[first_byte & 15U];
    return command ? command : OSD_NO_COMMAND;
}

unsigned osd_command_byte(osd_type type, bool i2c, unsigned command) {
    for (unsigned byte = FIRST_BYTE; byte <= UINT8_MAX; byte++)
        if (osd_command_number(type, i2c, (uint8_t)byte) == command)
            return byte;
    return 0;
}

int osd_millivolts(const osd_desc *desc, osd_voltage voltage) {
    bool paler = voltage == OSD_MV_BLUE_LOW && desc->blue2;
    return osd_chips[desc->type].millivolts[desc->sync_level][paler ? OSD_MV_BLUE2_LOW : voltage];
}

static bool has_np2(osd_type type) {
    for (const osd_field *field = osd_fields; field->name; field++)
        if (field->member == offsetof(osd_bits, NP2) && field->chips >> type & 1)
            return true;
    return false;
}

osd_system osd_system_of(osd_type type, unsigned command5, bool ctrl2) {
    if (ctrl2 && osd_chips[type].inputs & OSD_CTRL2)
        return OSD_PAL_M;
    bool np2 = command5 >> NP2_SHIFT & 1 && has_np2(type);
    return (osd_system)osd_chips[type].systems[4U * np2 + (command5 >> NP_SHIFT & 3)];
}

unsigned osd_system_command(osd_type type, osd_system system) {
    for (unsigned np = 0; np < 8; np++) {
        unsigned word = np % 4 << NP_SHIFT | np / 4 << NP2_SHIFT;
        if (osd_system_of(type, word, false) == system)
            return COMMAND5 | word;
    }
    return 0;
}
