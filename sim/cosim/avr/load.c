/* Reads an .elf into a processor, after the checks that simavr lacks. */
#include "avr.h"

#include <errno.h>
#include <fcntl.h>
#include <gelf.h>
#include <simavr/sim_elf.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum {
    DEFAULT_HZ = 16000000,
    NAME_BYTES = 64,
    DEVICE_NAME_AT = 49 /* in avr-libc's note: a header, "AVR", six sizes, two offsets and a NUL */
};

static bool read_device(Elf *elf, const char *path, char device[NAME_BYTES]) {
    GElf_Ehdr header;
    size_t names = 0, sections = 0;
    if (!elf || !gelf_getehdr(elf, &header))
        return refuse("%s: not an ELF file; give the .elf, not the .hex", path);
    if (header.e_machine != EM_AVR)
        return refuse("%s: built for another processor than an AVR (ELF machine %u)", path,
                      header.e_machine);
    if (header.e_type != ET_EXEC)
        return refuse("%s: an object file, not a linked program", path);
    bool whole = elf_getshdrstrndx(elf, &names) == 0;
    for (Elf_Scn *section = NULL; whole && (section = elf_nextscn(elf, section)); sections++) {
        GElf_Shdr about;
        const char *name =
            gelf_getshdr(section, &about) ? elf_strptr(elf, names, about.sh_name) : NULL;
        const Elf_Data *data = elf_rawdata(section, NULL);
        whole = name && data;
        if (whole && strcmp(name, ".note.gnu.avr.deviceinfo") == 0 && data->d_buf &&
            data->d_size > DEVICE_NAME_AT)
            snprintf(device, NAME_BYTES, "%.*s", (int)(data->d_size - DEVICE_NAME_AT),
                     (const char *)data->d_buf + DEVICE_NAME_AT);
    }
    return (whole && sections) || refuse("%s: the ELF file is cut short or damaged", path);
}

static bool inspect(const char *path, char device[NAME_BYTES]) {
    int descriptor = open(path, O_RDONLY);
    if (descriptor < 0)
        return refuse("%s: cannot read: %s", path, strerror(errno));
    elf_version(EV_CURRENT);
    Elf *elf = elf_begin(descriptor, ELF_C_READ, NULL);
    bool good = read_device(elf, path, device);
    elf_end(elf);
    close(descriptor);
    return good;
}

static void log_errors(avr_t *avr, const int level, const char *format, va_list arguments) {
    if (avr && level == LOG_ERROR)
        vfprintf(stderr, format, arguments);
}

avr_t *load_firmware(const char *path, const char *mcu, uint32_t hz) {
    static elf_firmware_t firmware;
    char device[NAME_BYTES] = "";
    avr_global_logger_set(log_errors);
    if (!inspect(path, device) ||
        (elf_read_firmware(path, &firmware) != 0 && !refuse("%s: simavr cannot read it", path)))
        return NULL;
    if (mcu && *device && strcasecmp(mcu, device) != 0) {
        refuse("%s: built for the %s, not the %s", path, device, mcu);
        return NULL;
    }
    mcu = *device ? device : mcu ? mcu : *firmware.mmcu ? firmware.mmcu : "atmega328p";
    avr_t *avr = avr_make_mcu_by_name(mcu);
    if (!avr || avr_init(avr) != 0) {
        refuse("%s: simavr has no %s; `simavr --list-cores` names those it has", path, mcu);
        return NULL;
    }
    if (!firmware.flashsize || firmware.flashbase + firmware.flashsize > avr->flashend + 1) {
        refuse("%s: its %u bytes of code do not suit the %s", path, firmware.flashsize, mcu);
        return NULL;
    }
    firmware.frequency = hz ? hz : firmware.frequency ? firmware.frequency : DEFAULT_HZ;
    firmware.tracecount = 0; /* or simavr would write a file that the firmware names */
    avr_load_firmware(avr, &firmware);
    avr->pc = firmware.flashbase;
    return avr;
}
