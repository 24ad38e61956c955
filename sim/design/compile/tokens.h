/* Cuts Verilog or VHDL into words and signs, without comments and strings. That is enough to find
 * the names in it; what they mean is left to the compilers. */
#ifndef SIM_DESIGN_COMPILE_TOKENS_H
#define SIM_DESIGN_COMPILE_TOKENS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *text;
    size_t length; /* 0 at the end */
} token;

/* A word runs over letters, digits and _ $ ` ', so 4'd3 is one. Any other sign stands alone. */
token token_next(const char **at, bool vhdl);
bool token_is(token t, const char *word);
bool token_is_name(token t);

#endif
