#include "design/compile/outline.h"

#include "base/error.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    RANKED_BYTES = 1 << 16 /* of a module; a netlist's order means nothing */
};

typedef enum {
    MODULE,
    INSTANCE, /* of the module `other` */
    CONSTANT,
    ENUM_TYPE,
    LABELLED, /* a variable */
    LABEL,
    FACT_KINDS
} fact_kind;

typedef struct {
    token scope, name, other;
    uint64_t value;
    unsigned labels;
} fact;

struct outline {
    struct {
        fact *items;
        size_t count, capacity;
    } facts[FACT_KINDS];
    unsigned label_sets;
    token scope; /* the module or package that is being read */
};

/* The core names its values with constants, since not all of its tools take enums. */
static const struct {
    const char *variables; /* without _i, _o or _q */
    const char *first;     /* of the constants in osd_pkg */
    size_t count;
} core_lists[] = {{" level ", "SYNC", 11},  {" zone ", "ZONE_BLANK", 4},
                  {" fsc ", "FSC_NTSC", 4}, {" kind tap_kind ", "NO_KIND", 4},
                  {" chip ", "LC74794", 3}, {" vpm VPM format ", "MODE_VPS", 16}};

#define EACH_FACT(o, kind)                                                                         \
    for (const fact *f = (o)->facts[kind].items;                                                   \
         f && f < (o)->facts[kind].items + (o)->facts[kind].count; f++)

static token word(const char *text) {
    return (token){text, strlen(text)};
}

static bool same(token a, token b) {
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

static void add(outline *o, fact_kind kind, fact f) {
    f.scope = o->scope;
    o->facts[kind].items =
        grow(o->facts[kind].items, &o->facts[kind].capacity, o->facts[kind].count + 1, sizeof f);
    o->facts[kind].items[o->facts[kind].count++] = f;
}

/* The scope's own, or else, if allowed, any of that name. */
static const fact *find(const outline *o, fact_kind kind, token scope, token name, bool anywhere) {
    const fact *found = NULL;
    EACH_FACT(o, kind) {
        if (same(f->name, name) && same(f->scope, scope))
            return f;
        if (anywhere && !found && same(f->name, name))
            found = f;
    }
    return found;
}

static token next(const char **at) {
    return token_next(at, false);
}

static token peek(const char *at) {
    return next(&at);
}

static void skip_bracket(const char **at, const char *open, const char *close) {
    for (int depth = token_is(peek(*at), open) && next(at).length; depth > 0;) {
        token t = next(at);
        depth = t.length ? depth + token_is(t, open) - token_is(t, close) : 0;
    }
}

/* 12, 4'hC or 'b1100 */
static bool read_number(token t, uint64_t *value) {
    char digits[80];
    size_t count = 0;
    int base = 10;
    for (size_t i = 0; i < t.length && count + 1 < sizeof digits; i++)
        if (t.text[i] == '\'') {
            i += tolower(t.text[i + 1]) == 's';
            const char *letter = strchr("b\002o\010d\012h\020", tolower(t.text[i + 1]));
            base = letter && *letter ? letter[1] : 10;
            i += letter != NULL;
            count = 0;
        } else if (t.text[i] != '_') {
            digits[count++] = t.text[i];
        }
    digits[count] = '\0';
    char *end = NULL;
    *value = strtoull(digits, &end, base);
    return count && !*end && !token_is_name(t);
}

static void read_constants(outline *o, const char *at) {
    for (token name = {at, 0}, t; (t = next(&at)).length && !strchr(";)", *t.text); name = t) {
        const char *after = at;
        uint64_t value = 0;
        if (token_is(t, "=") && read_number(next(&after), &value) &&
            strchr(",;)", *peek(after).text))
            add(o, CONSTANT, (fact){.name = name, .value = value});
    }
}

/* NAME, NAME... up to the end of a declaration. */
static void read_variables(outline *o, const char *at, fact_kind kind, unsigned labels) {
    for (token name; token_is_name(name = next(&at)) && !token_is_name(peek(at));) {
        add(o, kind, (fact){.name = name, .labels = labels});
        if (!token_is(next(&at), ","))
            return;
    }
}

static void read_enum(outline *o, const char **at, bool is_type) {
    token t;
    while ((t = next(at)).length && !token_is(t, "{"))
        ;
    unsigned labels = ++o->label_sets;
    bool known = true; /* not after a value that is an expression */
    for (uint64_t value = 0; t.length && !token_is(t, "}"); value++) {
        token name = next(at);
        if (token_is(peek(*at), "=") && next(at).length)
            known = read_number(next(at), &value);
        while ((t = next(at)).length && !strchr(",}", *t.text))
            known = false;
        if (known)
            add(o, LABEL, (fact){.name = name, .value = value, .labels = labels});
    }
    read_variables(o, *at, is_type ? ENUM_TYPE : LABELLED, labels);
}

static bool is_called_state(token name) {
    for (size_t i = 0; i + strlen("state") <= name.length; i++)
        if (strncasecmp(name.text + i, "state", strlen("state")) == 0)
            return true;
    return false;
}

/* `state <= busy ? WAIT : IDLE;` names two values. A module's state variables share theirs. */
static void read_assignment(outline *o, token variable, const char *at) {
    if (token_is(peek(at), "<"))
        next(&at);
    if (!token_is(next(&at), "=") || token_is(peek(at), "="))
        return;
    const fact *sibling = find(o, LABELLED, o->scope, word("*state*"), false);
    unsigned labels = sibling ? sibling->labels : ++o->label_sets;
    if (!sibling)
        add(o, LABELLED, (fact){.name = word("*state*"), .labels = labels});
    if (!find(o, LABELLED, o->scope, variable, false))
        add(o, LABELLED, (fact){.name = variable, .labels = labels});
    for (token before = word("?"), t; (t = next(&at)).length && !token_is(t, ";"); before = t) {
        bool whole = strchr("?:", *before.text) && strchr(":;", *peek(at).text);
        const fact *constant = whole ? find(o, CONSTANT, o->scope, t, true) : NULL;
        if (constant)
            add(o, LABEL, (fact){.name = t, .value = constant->value, .labels = labels});
    }
}

/* MODULE #(...) NAME [...] ( */
static void read_instance(outline *o, token module, const char *at) {
    if (token_is(peek(at), "#") && next(&at).length)
        skip_bracket(&at, "(", ")");
    token name = next(&at);
    skip_bracket(&at, "[", "]");
    if (token_is_name(name) && token_is(peek(at), "(") && find(o, MODULE, module, module, false))
        add(o, INSTANCE, (fact){.name = name, .other = module});
}

static void read_body(outline *o, const char *at) {
    for (token before = word(""), t; (t = next(&at)).length; before = t) {
        const fact *type = NULL;
        if (!token_is_name(t))
            continue;
        if (token_is(before, "module") || token_is(before, "package"))
            o->scope = t;
        else if (token_is(t, "endmodule") || token_is(t, "endpackage"))
            o->scope = word("");
        else if (token_is(t, "localparam") || token_is(t, "parameter"))
            read_constants(o, at);
        else if (token_is(t, "enum"))
            read_enum(o, &at, token_is(before, "typedef"));
        else if ((type = find(o, ENUM_TYPE, o->scope, t, true)))
            read_variables(o, at, LABELLED, type->labels);
        else
            read_instance(o, t, at);
        if (is_called_state(t))
            read_assignment(o, t, at);
    }
}

/* Their sets of labels have the first numbers. */
static void add_core_lists(outline *o) {
    const fact *end = o->facts[CONSTANT].items + o->facts[CONSTANT].count;
    for (unsigned i = 0; i < COUNT_OF(core_lists); i++) {
        const fact *first = find(o, CONSTANT, word("osd_pkg"), word(core_lists[i].first), false);
        for (const fact *f = first; f && f < end && f < first + core_lists[i].count; f++)
            add(o, LABEL, (fact){.name = f->name, .value = f->value, .labels = i + 1});
    }
}

outline *outline_new(const char *source) {
    outline *o = allocate(1, sizeof *o);
    o->label_sets = COUNT_OF(core_lists);
    const char *at = source;
    for (token t; (t = next(&at)).length;)
        if (token_is(t, "module")) {
            o->scope = next(&at);
            add(o, MODULE, (fact){.name = o->scope});
        }
    o->scope = word("");
    read_body(o, source);
    add_core_lists(o);
    return o;
}

void outline_free(outline *o) {
    for (fact_kind kind = 0; o && kind < FACT_KINDS; kind++)
        free(o->facts[kind].items);
    free(o);
}

token outline_instance(const outline *o, const char *module, const char *instance) {
    token name = {instance, strcspn(instance, "[(")};
    const fact *f = find(o, INSTANCE, word(module), name, false);
    return f ? f->other : word("");
}

size_t outline_rank(const outline *o, const char *module, token name) {
    const fact *f = find(o, MODULE, word(module), word(module), false);
    const char *at = f ? f->name.text : "", *start = at;
    for (token t; (t = next(&at)).length && at - start < RANKED_BYTES && !token_is(t, "endmodule");)
        if (same(t, name))
            return (size_t)(at - start);
    return RANKED_BYTES;
}

static bool has_labels(const outline *o, unsigned labels) {
    EACH_FACT(o, LABEL) {
        if (f->labels == labels)
            return true;
    }
    return false;
}

unsigned outline_labels(const outline *o, const char *module, const char *variable) {
    token name = {variable, strcspn(variable, "[(")};
    const fact *f = find(o, LABELLED, word(module), name, false);
    f = f ? f : find(o, LABELLED, word(""), name, false); /* a field of a struct outside modules */
    unsigned labels = f ? f->labels : 0;
    if (name.length > 2 && name.text[name.length - 2] == '_')
        name.length -= 2;
    for (unsigned i = 0; !labels && i < COUNT_OF(core_lists); i++) {
        const char *at = core_lists[i].variables;
        for (token t; (t = next(&at)).length;)
            labels = same(t, name) ? i + 1 : labels;
    }
    return has_labels(o, labels) ? labels : 0;
}

token outline_label(const outline *o, unsigned labels, uint64_t value) {
    EACH_FACT(o, LABEL) {
        if (f->labels == labels && f->value == value)
            return f->name;
    }
    return word("");
}
