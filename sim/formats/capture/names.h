/* What the name of a channel says: whether the user means it, and which pin it may be. */
#ifndef SIM_FORMATS_CAPTURE_NAMES_H
#define SIM_FORMATS_CAPTURE_NAMES_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    ROLE_CS,
    ROLE_SCLK,
    ROLE_SIN,
    ROLE_SCL,
    ROLE_SDA,
    ROLE_RST, /* optional */
    ROLE_COUNT
} role;

extern const char *const role_names[ROLE_COUNT];

enum {
    CHANNEL_NAME_BYTES = 256,
    TELLING_NAME = 100 /* a likelihood: of "mosi", but not of "data" */
};

typedef struct {
    char path[CHANNEL_NAME_BYTES]; /* with its scopes, as in "tb.osd.cs" */
    size_t leaf;                   /* where its own name starts */
} channel_name;

/* Both are 0 for no match, and higher for a better one. */
int name_likeness(const channel_name *name, const char *given);
int role_likelihood(const char *leaf, role r);

#endif
