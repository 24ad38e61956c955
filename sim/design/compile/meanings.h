/* What the VHDL says at a place, where GHDL's netlist has lost it. It comes from the tree that
 * `ghdl --file-to-xml` prints. */
#ifndef SIM_DESIGN_COMPILE_MEANINGS_H
#define SIM_DESIGN_COMPILE_MEANINGS_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    /* An operator or a function: GHDL's name for it, such as NUMERIC_STD_SUB_INT_SGN; or "". */
    char function[64];
    bool natural_operand; /* its integer operand is never negative */

    bool is_signal;
    bool starts_known; /* its type gives it a first value, as all but std_logic's do */
    gint64 start;

    bool is_remark; /* an assertion of severity note or warning */
} meaning;

/* A table for meaning_at, to be freed with g_hash_table_unref. NULL if `xml` is no XML. */
GHashTable *meanings_read(const char *xml);
/* `place` is FILE:LINE:COLUMN. For a port it is the entity's, and `port` is its name, else "". */
meaning meaning_at(GHashTable *meanings, const char *place, const char *port);

#endif
