/* A variable that is declared with a value inside an always block takes that value once, at
 * power-on (IEEE 1800-2017, 6.21). Verilator 5.006 assigns it each time that the block runs. In a
 * block without a clock that is left so, as no hardware could hold the value there. */
#ifndef SIM_DESIGN_COMPILE_STATICS_H
#define SIM_DESIGN_COMPILE_STATICS_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    char *file, *name;
    char *scope; /* the blocks around it, as in outer.inner. */
    unsigned line, always_line;
} block_variable;

/* From what `verilator --xml-only` writes: those whose value is a constant, the last first. */
GArray *statics_find(const char *xml);

typedef enum {
    STATIC_MOVED,
    STATIC_IS_AUTOMATIC, /* as it is declared; Verilator is right about it */
    STATIC_NOT_FOUND     /* as when a macro declares it */
} static_fate;

/* Moves the value to an initial statement before the block. Each line of `source` keeps its
 * number; it starts with a line 0. */
static_fate statics_move(GString *source, const block_variable *v);

#endif
