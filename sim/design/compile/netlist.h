/* Reads the netlist that `ghdl --synth --out=dump` prints. */
#ifndef SIM_DESIGN_COMPILE_NETLIST_H
#define SIM_DESIGN_COMPILE_NETLIST_H

#include <glib.h>
#include <stdbool.h>

typedef struct gate gate;

typedef struct {
    unsigned id, width;
    gate *driver;
    GSList *readers; /* of gate */
} net;

typedef struct {
    const char *name;
    net *net; /* NULL if it is open */
} terminal;

/* Names are in lower case, of letters, digits and underscores. */
struct gate {
    const char *name;
    size_t written_length; /* of the name in the dump */
    const char *kind;      /* one of GHDL's, such as mux2, or an entity's name */
    bool is_entity;
    const char *place;        /* FILE:LINE:COLUMN of what it was made from, or "" */
    GArray *parameters;       /* of guint32 */
    GArray *inputs, *outputs; /* of terminal */
};

typedef struct {
    const char *name;
    /* The first stands for the ports, so its inputs are the entity's outputs. A component without
     * an entity has none. */
    GPtrArray *gates;
} entity;

typedef struct {
    GPtrArray *entities; /* the first is the top */
    GHashTable *nets;
    GStringChunk *texts;
} netlist;

/* Cuts `dump` up. What it does not understand leaves a gate without its terminals. */
netlist *netlist_read(char *dump);
void netlist_free(netlist *n);

/* NULL if there is none, or it is open. */
net *gate_input(const gate *g, unsigned index);
net *gate_output(const gate *g, unsigned index);
guint32 gate_parameter(const gate *g, unsigned index);
/* Whether it is of one of GHDL's kinds in `kinds`, which are set apart by spaces. */
bool gate_is(const gate *g, const char *kinds);
/* The bits of a constant, the highest first, each 0, 1 or x; to be freed. NULL for other nets. */
char *net_constant(const net *n);

#endif
