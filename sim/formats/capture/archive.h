/* What the sessions of sigrok and DSView share: a zip archive, with an INI file in it. */
#ifndef SIM_FORMATS_CAPTURE_ARCHIVE_H
#define SIM_FORMATS_CAPTURE_ARCHIVE_H

#include "formats/capture/readers.h"

#include <zip.h>

bool sr_read(capture *c, zip_t *zip);
bool dsl_read(capture *c, zip_t *zip);

/* A section's heading comes as a key whose value is NULL. */
typedef bool setting_taker(void *context, const char *key, const char *value);
bool archive_settings(capture *c, zip_t *zip, const char *member, setting_taker *take,
                      void *context);
bool archive_rate(capture *c, const char *value);

/* Both return false. */
bool archive_damaged(capture *c, const char *member, const char *cause);
bool archive_too_large(capture *c);

/* The levels from sample number `index` on, and the end after `count` samples. */
bool archive_sample(capture *c, uint64_t index, uint64_t levels);
bool archive_end(capture *c, uint64_t count);

#endif
