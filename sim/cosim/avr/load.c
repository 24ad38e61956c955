/* Reads an .elf into a processor as a programmer would: each part at its load address. simavr's own
 * reader takes .text and .data alone, end to end. */
#include "avr.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <gelf.h>
#include <simavr/avr_eeprom.h>
#include <simavr/sim_elf.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    DEFAULT_HZ = 16000000,
    /* In avr-libc's note: a header, "AVR", the start and size of three memories, two offsets, a NUL
     * and the name. */
    RAM_START_AT = 24,
    RAM_SIZE_AT = 28,
    DEVICE_NAME_AT = 49,
    /* The linker's addresses for what is not flash. */
    RAM_BASE = 0x800000,
    EEPROM_BASE = 0x810000,
    FUSE_BASE = 0x820000,
    DATA_ADDRESSES = 0x10000
};

typedef struct {
    const char *path;
    Elf *elf;
    uint32_t entry;
    char device[64];         /* that it was built for, or "" */
    uint32_t ram_end;        /* of that device, or 0 */
    elf_firmware_t settings; /* from simavr's section .mmcu */
} firmware;

static uint32_t word_at(const uint8_t *bytes) {
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

/* Each item is a tag, a length and a value. Those that would have simavr write a file are left. */
static void read_settings(elf_firmware_t *s, const uint8_t *at, const uint8_t *end) {
    uint32_t *const numbers[] = {[AVR_MMCU_TAG_FREQUENCY] = &s->frequency,
                                 [AVR_MMCU_TAG_VCC] = &s->vcc,
                                 [AVR_MMCU_TAG_AVCC] = &s->avcc,
                                 [AVR_MMCU_TAG_AREF] = &s->aref};
    const size_t most_pulls = sizeof s->external_state / sizeof *s->external_state;
    for (size_t pulls = 0; end - at >= 2 && end - at >= 2 + at[1]; at += 2 + at[1]) {
        if (*at == AVR_MMCU_TAG_NAME) {
            snprintf(s->mmcu, sizeof s->mmcu, "%.*s", at[1], (const char *)at + 2);
        } else if (at[1] >= 4 && *at <= AVR_MMCU_TAG_AREF && numbers[*at]) {
            *numbers[*at] = word_at(at + 2);
        } else if (at[1] >= 4 && *at == AVR_MMCU_TAG_PORT_EXTERNAL_PULL && pulls < most_pulls) {
            s->external_state[pulls].value = at[2];
            s->external_state[pulls].mask = at[3];
            s->external_state[pulls++].port = (char)at[4];
        }
    }
}

static void read_section(firmware *f, const char *name, const uint8_t *bytes, size_t size) {
    if (strcmp(name, ".mmcu") == 0)
        read_settings(&f->settings, bytes, bytes + size);
    if (strcmp(name, ".note.gnu.avr.deviceinfo") == 0 && size > DEVICE_NAME_AT) {
        snprintf(f->device, sizeof f->device, "%.*s", (int)(size - DEVICE_NAME_AT),
                 (const char *)bytes + DEVICE_NAME_AT);
        f->ram_end = word_at(bytes + RAM_START_AT) + word_at(bytes + RAM_SIZE_AT) - 1;
    }
}

static bool inspect(firmware *f) {
    GElf_Ehdr header;
    size_t names = 0, sections = 0;
    if (!f->elf || !gelf_getehdr(f->elf, &header))
        return refuse("%s: not an ELF file; give the .elf, not the .hex", f->path);
    if (header.e_machine != EM_AVR)
        return refuse("%s: built for another processor than an AVR (ELF machine %u)", f->path,
                      header.e_machine);
    if (header.e_type != ET_EXEC)
        return refuse("%s: an object file, not a linked program", f->path);
    f->entry = (uint32_t)header.e_entry;
    bool whole = elf_getshdrstrndx(f->elf, &names) == 0;
    for (Elf_Scn *section = NULL; whole && (section = elf_nextscn(f->elf, section)); sections++) {
        GElf_Shdr about;
        const char *name =
            gelf_getshdr(section, &about) ? elf_strptr(f->elf, names, about.sh_name) : NULL;
        const Elf_Data *data = elf_rawdata(section, NULL);
        whole = name && data;
        if (whole && data->d_buf)
            read_section(f, name, data->d_buf, data->d_size);
    }
    return (whole && sections) || refuse("%s: the ELF file is cut short or damaged", f->path);
}

static avr_t *make_processor(const firmware *f, const char *mcu) {
    char name[sizeof f->device];
    const char *own = *f->device ? f->device : *f->settings.mmcu ? f->settings.mmcu : "atmega328p";
    snprintf(name, sizeof name, "%s", mcu ? mcu : own);
    for (char *c = name; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    /* simavr 1.6 lists this one, and crashes when it makes it. */
    avr_t *avr = strcmp(name, "atmega16m1") != 0 ? avr_make_mcu_by_name(name) : NULL;
    if (!avr || avr_init(avr) != 0) {
        refuse("%s: simavr has no %s; give --mcu one like it that `simavr --list-cores` names",
               f->path, name);
        return NULL;
    }
    if (mcu && f->ram_end > avr->ramend) {
        refuse("%s: built for the %s, whose stack lies outside the RAM of the %s", f->path, own,
               name);
        return NULL;
    }
    /* simavr reports a write outside RAM as a crash, and then carries it out. */
    uint8_t *data = calloc(DATA_ADDRESSES, 1);
    if (data) {
        memcpy(data, avr->data, avr->ramend + 1U);
        free(avr->data);
        avr->data = data;
    }
    return avr;
}

static bool load_segments(const firmware *f, avr_t *avr) {
    size_t file_size = 0, count = 0;
    uint8_t *file = (uint8_t *)elf_rawfile(f->elf, &file_size);
    bool has_code = false;
    elf_getphdrnum(f->elf, &count);
    for (size_t i = 0; i < count; i++) {
        GElf_Phdr part;
        if (!gelf_getphdr(f->elf, (int)i, &part) || part.p_offset + part.p_filesz > file_size)
            return refuse("%s: the ELF file is cut short or damaged", f->path);
        const uint64_t at = part.p_paddr, end = at + part.p_filesz;
        const bool is_eeprom = at >= EEPROM_BASE && at < FUSE_BASE;
        if (part.p_type != PT_LOAD || at == end || (at >= RAM_BASE && !is_eeprom))
            continue;
        if (end - 1 > (is_eeprom ? EEPROM_BASE + avr->e2end : avr->flashend))
            return refuse("%s: its bytes from 0x%lX to 0x%lX lie outside the %s of the %s", f->path,
                          (unsigned long)at, (unsigned long)end - 1, is_eeprom ? "EEPROM" : "flash",
                          avr->mmcu);
        if (is_eeprom)
            avr_ioctl(avr, AVR_IOCTL_EEPROM_SET,
                      &(avr_eeprom_desc_t){file + part.p_offset, (uint16_t)(at - EEPROM_BASE),
                                           (uint32_t)part.p_filesz});
        else
            avr_loadcode(avr, file + part.p_offset, (uint32_t)part.p_filesz, (uint32_t)at);
        has_code |= f->entry >= at && f->entry < end;
    }
    return has_code || refuse("%s: it has no code where it starts, at 0x%X", f->path, f->entry);
}

static void log_errors(avr_t *avr, const int level, const char *format, va_list arguments) {
    if (avr && level == LOG_ERROR)
        vfprintf(stderr, format, arguments);
}

avr_t *load_firmware(const char *path, const char *mcu, uint32_t hz) {
    int descriptor = open(path, O_RDONLY);
    if (descriptor < 0) {
        refuse("%s: cannot read: %s", path, strerror(errno));
        return NULL;
    }
    avr_global_logger_set(log_errors);
    elf_version(EV_CURRENT);
    firmware f = {.path = path, .elf = elf_begin(descriptor, ELF_C_READ, NULL)};
    avr_t *avr = inspect(&f) ? make_processor(&f, mcu) : NULL;
    if (avr) {
        f.settings.frequency = hz ? hz : f.settings.frequency ? f.settings.frequency : DEFAULT_HZ;
        f.settings.flash = avr->flash; /* of no length: it takes only the settings */
        avr_load_firmware(avr, &f.settings);
        avr->codeend = avr->flashend;
        avr->pc = avr->reset_pc = f.entry; /* not 0 for a boot loader */
    }
    avr = avr && load_segments(&f, avr) ? avr : NULL;
    elf_end(f.elf);
    close(descriptor);
    return avr;
}
