/* The one-bit variables of a dump, which may be a whole design's, and the choice of those that
 * become the capture's channels. */
#ifndef SIM_FORMATS_CAPTURE_VARIABLES_H
#define SIM_FORMATS_CAPTURE_VARIABLES_H

#include "formats/capture/capture.h"

enum {
    MAX_VARIABLES = 1000000, /* and as many scopes */
    MAX_ID_BYTES = 16
};

/* Where a channel's level is in the dump. */
typedef struct {
    char id[MAX_ID_BYTES];
    size_t bit; /* of a vector, from the right */
} variable_source;

typedef struct {
    char *name;
    size_t parent, depth;
    unsigned roles, telling_roles, given_roles; /* a bit for each that a variable here may have */
} variable_scope;

typedef struct {
    char *name;
    variable_source source;
    size_t scope, order, depth;
    int scope_merit;
    bool chosen;
} variable;

typedef struct {
    capture *c;
    variable_scope *scopes; /* the first is outside any $scope */
    variable *all;
    size_t scope_count, scope_capacity, count, capacity, current;
} variables;

void variables_start(variables *v, capture *c);
void variables_free(variables *v);

/* These fail past the limit. `line` is for the message. */
bool variables_enter(variables *v, unsigned long line, const char *scope);
bool variables_add(variables *v, unsigned long line, const char *name, variable_source source);
void variables_leave(variables *v);

/* Whether the user has named a variable of the current scope. */
bool variables_wanted(const variables *v, const char *name);

/* Sets the capture's channels. There must be a variable. */
void variables_choose(variables *v, variable_source sources[CAPTURE_MAX_CHANNELS]);

#endif
