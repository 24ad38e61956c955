#include "formats/capture/variables.h"

#include "formats/capture/readers.h"

#include <stdlib.h>
#include <string.h>

enum {
    SERIAL_ROLES = 1 << ROLE_CS | 1 << ROLE_SCLK | 1 << ROLE_SIN,
    I2C_ROLES = 1 << ROLE_SCL | 1 << ROLE_SDA
};

void variables_start(variables *v, capture *c) {
    *v = (variables){.c = c, .scope_count = 1};
    v->scopes = grow(NULL, &v->scope_capacity, 1, sizeof *v->scopes);
    v->scopes[0] = (variable_scope){.name = copy_text("")};
}

void variables_free(variables *v) {
    for (size_t i = 0; i < v->scope_count; i++)
        free(v->scopes[i].name);
    for (size_t i = 0; i < v->count; i++)
        free(v->all[i].name);
    free(v->scopes);
    free(v->all);
}

static bool has_room(const variables *v, unsigned long line, size_t count) {
    return count < MAX_VARIABLES ||
           fail_at(v->c->why, v->c->name, line,
                   "more than the limit of %d variables or scopes: dump fewer levels",
                   MAX_VARIABLES);
}

bool variables_enter(variables *v, unsigned long line, const char *scope) {
    if (!has_room(v, line, v->scope_count))
        return false;
    v->scopes = grow(v->scopes, &v->scope_capacity, v->scope_count + 1, sizeof *v->scopes);
    v->scopes[v->scope_count] = (variable_scope){
        .name = copy_text(scope), .parent = v->current, .depth = v->scopes[v->current].depth + 1};
    v->current = v->scope_count++;
    return true;
}

void variables_leave(variables *v) {
    v->current = v->scopes[v->current].parent;
}

/* A path that is too long loses its outer scopes. */
static channel_name full_name(const variables *v, size_t scope, const char *leaf) {
    channel_name name = {0};
    snprintf(name.path, sizeof name.path, "%s", leaf);
    for (size_t length = strlen(name.path); scope; scope = v->scopes[scope].parent) {
        size_t more = strlen(v->scopes[scope].name) + 1;
        if (length + more >= sizeof name.path)
            break;
        memmove(name.path + more, name.path, length + 1);
        memcpy(name.path, v->scopes[scope].name, more - 1);
        name.path[more - 1] = '.';
        name.leaf += more;
        length += more;
    }
    return name;
}

static int likeness(const variables *v, size_t scope, const char *leaf, role r) {
    if (!v->c->given[r])
        return 0;
    channel_name name = full_name(v, scope, leaf);
    return name_likeness(&name, v->c->given[r]);
}

bool variables_wanted(const variables *v, const char *name) {
    for (role r = 0; r < ROLE_COUNT; r++)
        if (likeness(v, v->current, name, r))
            return true;
    return false;
}

bool variables_add(variables *v, unsigned long line, const char *name, variable_source source) {
    if (!has_room(v, line, v->count))
        return false;
    variable_scope *scope = &v->scopes[v->current];
    v->all = grow(v->all, &v->capacity, v->count + 1, sizeof *v->all);
    v->all[v->count] = (variable){.name = copy_text(name),
                                  .source = source,
                                  .scope = v->current,
                                  .order = v->count,
                                  .depth = scope->depth};
    v->count++;
    for (role r = 0; r < ROLE_COUNT; r++) {
        int likelihood = role_likelihood(name, r);
        scope->roles |= (unsigned)(likelihood > 0) << r;
        scope->telling_roles |= (unsigned)(likelihood >= TELLING_NAME) << r;
        scope->given_roles |= (unsigned)(likeness(v, v->current, name, r) > 0) << r;
    }
    return true;
}

static bool has_all(unsigned roles, unsigned bus) {
    return (roles & bus) == bus;
}

/* The user's names count most, then a serial port that is plainly one, then any other bus. */
static int merit(const variable_scope *s) {
    int names = has_all(s->telling_roles, SERIAL_ROLES) ? 3
                : has_all(s->roles, I2C_ROLES)          ? 2
                                                        : has_all(s->roles, SERIAL_ROLES);
    return 4 * __builtin_popcount(s->given_roles) + names;
}

/* Of equal scopes the outer comes first: further in, a signal may be delayed or inverted. */
static int by_promise(const void *first, const void *second) {
    const variable *a = first, *b = second;
    if (a->scope_merit != b->scope_merit)
        return b->scope_merit - a->scope_merit;
    if (a->depth != b->depth)
        return a->depth < b->depth ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

typedef struct {
    const variable *list[CAPTURE_MAX_CHANNELS];
    size_t count;
    bool overflowed;
} choice;

static bool same_source(const variable *a, const variable *b) {
    return a->source.bit == b->source.bit && strcmp(a->source.id, b->source.id) == 0;
}

/* One net under one name is one channel, in however many scopes it shows. */
static void take(choice *k, variable *candidate) {
    for (size_t i = 0; i < k->count; i++)
        if (same_source(k->list[i], candidate) && strcmp(k->list[i]->name, candidate->name) == 0)
            return;
    k->overflowed |= k->count == CAPTURE_MAX_CHANNELS;
    if (k->count < CAPTURE_MAX_CHANNELS) {
        k->list[k->count++] = candidate;
        candidate->chosen = true;
    }
}

static void take_given(const variables *v, choice *k, role r) {
    variable *best = NULL;
    int most = 0;
    for (variable *it = v->all; it < v->all + v->count; it++) {
        int like = it->chosen ? 0 : likeness(v, it->scope, it->name, r);
        if (like > most) {
            most = like;
            best = it;
        }
    }
    if (best)
        take(k, best);
}

static bool may_be_a_pin(const variable *it) {
    for (role r = 0; r < ROLE_COUNT; r++)
        if (role_likelihood(it->name, r))
            return true;
    return false;
}

/* The user's first, then those with a pin's name, then the rest. False if some found no room. */
static bool choose_among(variables *v, bool best_scope_only) {
    choice k = {0};
    for (size_t i = 0; i < v->count; i++)
        v->all[i].chosen = false;
    for (role r = 0; r < ROLE_COUNT; r++)
        take_given(v, &k, r);
    for (int any_name = 0; any_name <= 1; any_name++)
        for (variable *it = v->all; it < v->all + v->count && !k.overflowed; it++)
            if ((!best_scope_only || it->scope == v->all[0].scope) &&
                (any_name || may_be_a_pin(it)))
                take(&k, it);
    return !k.overflowed;
}

void variables_choose(variables *v, variable_source sources[CAPTURE_MAX_CHANNELS]) {
    capture *c = v->c;
    for (size_t i = 0; i < v->count; i++) {
        v->all[i].scope_merit = merit(&v->scopes[v->all[i].scope]);
        c->scoped |= v->all[i].scope != v->all[0].scope;
    }
    qsort(v->all, v->count, sizeof *v->all, by_promise);
    bool all_fit = choose_among(v, false);
    const variable_scope *best = &v->scopes[v->all[0].scope];
    unsigned roles = best->telling_roles | best->given_roles;
    if (!all_fit && (has_all(roles, SERIAL_ROLES) || has_all(roles, I2C_ROLES)))
        choose_among(v, true);
    for (const variable *it = v->all; it < v->all + v->count; it++)
        if (it->chosen) {
            sources[c->channels] = it->source;
            c->names[c->channels++] = full_name(v, it->scope, it->name);
        }
    if (!all_fit)
        capture_note(c,
                     "%u of its %zu one-bit variables are followed; --cs and its kin can name any, "
                     "as in tb.osd.cs",
                     c->channels, v->count);
}
