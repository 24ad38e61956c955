#include "design/compile/operators.h"

#include "base/error.h"

#include <string.h>

/* Braces keep an operation signed. The processor would trap on the lowest number over -1. */
#define REMAINDER "(&@1 ? 0 : {$signed(@0) % $signed(@1)})"

/* After netlists-gates.ads of GHDL. A floating net is 0, so that the drivers of a bus are ORed. */
static const struct {
    const char *kinds, *form;
} operators[] = {
    {"signal isignal output ioutput port inout iinout enable nop uextend utrunc strunc", "@0"},
    {"sextend", "$signed(@0)"},
    {"extract", "@0[@p +: @w]"},
    {"dyn_extract", "@0[@1 + 32'd@p +: @w]"},
    {"memidx", "@0 * @p"},
    {"not", "~@0"},
    {"and", "@0 & @1"},
    {"or resolver", "@0 | @1"},
    {"xor", "@0 ^ @1"},
    {"nand", "~(@0 & @1)"},
    {"nor", "~(@0 | @1)"},
    {"xnor", "~(@0 ^ @1)"},
    {"red_and", "&@0"},
    {"red_or", "|@0"},
    {"red_xor", "^@0"},
    {"neg", "-@0"},
    {"abs", "$signed(@0) < 0 ? -@0 : @0"},
    {"add addidx", "@0 + @1"},
    {"sub", "@0 - @1"},
    {"umul smul", "@0 * @1"},
    {"udiv", "@0 / @1"},
    {"umod", "@0 % @1"},
    {"sdiv", "&@1 ? -@0 : {$signed(@0) / $signed(@1)}"},
    {"srem", REMAINDER},
    {"smod", REMAINDER " + (" REMAINDER " != 0 && $signed(@0 ^ @1) < 0 ? @1 : 0)"},
    {"umin", "@0 < @1 ? @0 : @1"},
    {"umax", "@0 > @1 ? @0 : @1"},
    {"smin", "$signed(@0) < $signed(@1) ? @0 : @1"},
    {"smax", "$signed(@0) > $signed(@1) ? @0 : @1"},
    {"lsl", "@0 << @1"},
    {"lsr", "@0 >> @1"},
    {"asr", "$signed(@0) >>> (@1 > @w ? @w : @1)"},
    {"rol", "{@0, @0} << @1 % @w >> @w"},
    {"ror", "{@0, @0} >> @1 % @w"},
    {"mux2", "@0 ? @2 : @1"},
    {"mux4", "@0[1] ? (@0[0] ? @4 : @3) : (@0[0] ? @2 : @1)"},
    {"tri", "@0 ? @1 : 0"}};

/* With three signs, nothing equals a constant that has an X, as in VHDL. */
static const struct {
    const char *kinds, *sign;
} comparisons[] = {{"eq", "==="},     {"ne", "!=="},    {"ult slt", "<"},
                   {"ule sle", "<="}, {"ugt sgt", ">"}, {"uge sge", ">="}};

enum {
    LITERAL_BITS = 4096 /* Verilator limits the length of a number */
};

void write_bits(GString *out, const char *bits) {
    g_string_append_c(out, '{');
    for (size_t left = strlen(bits); left;) {
        size_t count = MIN(left, LITERAL_BITS);
        left -= count;
        g_string_append_printf(out, "%zu'b%.*s%s", count, (int)count, bits, left ? ",\n" : "}");
        bits += count;
    }
}

void write_net(GString *out, const net *n) {
    if (n && n->width)
        g_string_append_printf(out, "_n%u", n->id);
    else
        g_string_append(out, "1'b0");
}

void write_form(GString *out, const char *form, const gate *g) {
    const net *output = gate_output(g, g->outputs->len - 1), *second = gate_input(g, 1);
    for (const char *c = form; *c; c++)
        if (*c != '@' || *++c == '@')
            g_string_append_c(out, *c);
        else if (*c == 'p')
            g_string_append_printf(out, "%u", gate_parameter(g, 0));
        else if (*c == 'w' || *c == 'v')
            g_string_append_printf(out, "%u", (*c == 'w' ? output : second)->width);
        else
            write_net(out, *c == 'o' ? output : gate_input(g, (unsigned)(*c - '0')));
}

void write_edge(GString *out, const net *clock) {
    g_string_append_printf(out, "%s ", clock->driver->kind);
    write_form(out, "@0", clock->driver);
}

static bool calls(const meaning *source, const char *pattern) {
    return *source->function && g_regex_match_simple(pattern, source->function, 0, 0);
}

/* An integer operand, from before GHDL cut it to the width of the vector beside it. */
static void write_integer(GString *out, const gate *g, const net *n, const meaning *source) {
    const gate *cut = n->driver && strcmp(n->driver->place, g->place) == 0 ? n->driver : NULL;
    if (gate_is(cut, "const_ub32 const_sb32")) {
        write_form(out, "32'sd@p", cut);
        return;
    }
    g_string_append(out, source->natural_operand || calls(source, "NAT") ? "$signed({1'b0, "
                                                                         : "$signed({");
    write_net(out, gate_is(cut, "utrunc strunc") ? gate_input(cut, 0) : n);
    g_string_append(out, "})");
}

/* GHDL 2.0 takes `nibble < 16` for `nibble < 0`. numeric_std compares the whole integer, and
 * std_logic_unsigned one bit more of it than the vector has. */
static void write_compared(GString *out, const gate *g, unsigned side, const meaning *source) {
    const net *n = gate_input(g, side);
    bool is_integer = calls(source, side ? "_(NAT|INT)$" : "_(NAT|INT)_[A-Z]+$");
    if (is_integer && calls(source, "^NUMERIC_STD_")) {
        write_integer(out, g, n, source);
    } else if (is_integer && calls(source, "^STD_LOGIC_UNSIGNED_")) {
        g_string_append_printf(out, "$signed(%u'(", n->width + 1);
        write_integer(out, g, n, source);
        g_string_append(out, "))");
    } else {
        bool is_signed = *g->kind == 's' || calls(source, "_SGN");
        bool by_integer = calls(source, "^(NUMERIC_STD|STD_LOGIC_UNSIGNED)_.*(NAT|INT)");
        g_string_append(out, is_signed ? "$signed({" : by_integer ? "$signed({1'b0, " : "({");
        write_net(out, n);
        g_string_append(out, "})");
    }
}

static const char *form_of(const gate *g, const meaning *source) {
    if (gate_is(g, "isignal") && !gate_input(g, 0)) /* never assigned */
        return "@1";
    /* GHDL 2.0 takes `5 - x` for `x - 5` if x is signed. */
    if (gate_is(g, "sub") && calls(source, "_SUB_INT_SGN|_SIGNED_SUB_INT_SLV"))
        return "@1 - @0";
    /* It also drops the sign, which resize keeps. */
    if (gate_is(g, "strunc") && calls(source, "^NUMERIC_STD_RESIZE_SGN"))
        return "{$signed(@0) < 0, @w'(@0 << 1)} >> 1";
    for (size_t i = 0; i < COUNT_OF(operators); i++)
        if (gate_is(g, operators[i].kinds))
            return operators[i].form;
    return NULL;
}

/* GHDL 2.0 adds a slice's offset to its variable in the variable's own width, which overflows. */
static bool write_slice_index(GString *out, const gate *g) {
    const gate *sum = gate_is(g, "memidx") && gate_input(g, 0) ? gate_input(g, 0)->driver : NULL;
    if (!sum || !gate_is(sum, "add sub") || strcmp(sum->place, g->place) != 0)
        return false;
    const gate *offset = gate_input(sum, gate_is(sum, "add"))->driver;
    if (!gate_is(offset, "const_sb32"))
        return false;
    write_form(out, "(32'd@p", offset);
    write_form(out, gate_is(sum, "add") ? " + @0)" : " - @1)", sum);
    write_form(out, " * @p", g);
    return true;
}

static bool write_expression(GString *out, const gate *g, const meaning *source) {
    if (write_slice_index(out, g))
        return true;
    for (size_t i = 0; i < COUNT_OF(comparisons); i++)
        if (gate_is(g, comparisons[i].kinds)) {
            write_compared(out, g, 0, source);
            g_string_append_printf(out, " %s ", comparisons[i].sign);
            write_compared(out, g, 1, source);
            return true;
        }
    if (gate_is(g, "concat2 concat3 concat4 concatn")) {
        for (unsigned i = 0, count = 0; i < g->inputs->len; i++)
            if (gate_input(g, i) && gate_input(g, i)->width) {
                g_string_append(out, count++ ? ",\n    " : "{");
                write_net(out, gate_input(g, i));
            }
        g_string_append_c(out, '}');
        return true;
    }
    const char *form = form_of(g, source);
    if (form)
        write_form(out, form, g);
    return form != NULL;
}

/* Input 0 has a bit for each choice, the lowest for the first; input 1 is `when others`. */
static void write_selection(GString *out, const gate *g) {
    write_form(out, "  always @@* begin\n    @o = @1;\n", g);
    for (unsigned i = 2; i < g->inputs->len; i++) {
        write_form(out, "    if (@0", g);
        g_string_append_printf(out, "[%u]) ", i - 2);
        write_form(out, "@o = ", g);
        write_net(out, gate_input(g, i));
        g_string_append(out, ";\n");
    }
    g_string_append(out, "  end\n");
}

bool write_operator(GString *out, const gate *g, const meaning *source) {
    if (gate_is(g, "pmux")) {
        write_selection(out, g);
    } else if (gate_is(g, "dyn_insert")) {
        write_form(out, "  always @@* begin @o = @0; @o[@2 + 32'd@p +: @v] = @1; end\n", g);
    } else {
        write_form(out, "  assign @o = ", g);
        if (!write_expression(out, g, source))
            return false;
        g_string_append(out, ";\n");
    }
    return true;
}
