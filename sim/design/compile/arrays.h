/* Finds a register that is only read and written a word at a time, and writes it as an array: a
 * simulator copies the whole of a register on each clock. GHDL can find memories too, but version
 * 2.0 gets the address or the enable of some wrong. */
#ifndef SIM_DESIGN_COMPILE_ARRAYS_H
#define SIM_DESIGN_COMPILE_ARRAYS_H

#include "design/compile/netlist.h"

typedef struct {
    const gate *store, *signal; /* the register, and the signal that it drives */
    unsigned word_bits;
    GPtrArray *changes; /* insertions and multiplexers from there to its input, in their order */
    GPtrArray *reads;
} array;

/* NULL if the gate is no such register. */
array *array_find(const gate *store);
void array_free(void *a);

/* Declares an array with the name of `all`, and fills it with `bits` unless they are NULL or X. */
void array_declare(GString *out, const net *all, unsigned word_bits, const char *bits);
/* Writes its reads and writes, which stand for all of its gates. */
void array_write(GString *out, const array *a);

#endif
