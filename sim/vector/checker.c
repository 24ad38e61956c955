/* The first reading of a vector, which refuses bad input before any time is spent. */
#include "vector/script.h"

#include <stdlib.h>

/* The first of the two checking passes: other statements depend on the chip, wherever it is named.
 */
static bool find_chip(script *s) {
    unsigned chips = 0;
    osd_type first = 0;
    if (!take_keyword(&s->words, "chip"))
        return true;
    if (!take_chips(&s->words, &chips, &first) || !take_end(&s->words))
        return false;
    if (s->check->header->chips &&
        (s->check->header->chips != chips || s->check->header->desc.type != first))
        return fail(s->why, "a second, different chip statement");
    s->check->header->chips = chips;
    s->check->header->desc.type = first;
    return true;
}

static bool check_statement(script *s) {
    const checker *c = s->check;
    s->checks = false;
    return handle_statement(s) &&
           (!c->listener || c->listener(c->context, s->clause, s->checks, s->why));
}

static script *checker_new(const char *name, vector_header *header) {
    script *s = script_new(name);
    checker *c = s->check = allocate(1, sizeof *c);
    c->header = header;
    c->empty_rig.pins = OSD_IDLE;
    host_start(s->mcu = &c->empty_host, &c->empty_rig);
    return s;
}

void checker_free(script *s) {
    source_free(s->check->scratch_source);
    free(s->check);
    script_free(s);
}

static bool check_through(script *s, FILE *stream, const char *name, bool (*handle)(script *s),
                          problem *why) {
    unsigned long statements = 0;
    return read_through(s, stream, name, handle, &statements, why) &&
           (!s->loop.times || fail_at(why, name, s->loop.start.number, "this repeat has no end"));
}

bool vector_check(FILE *stream, const char *name, osd_type chip, vector_header *header,
                  problem *why) {
    return vector_survey(stream, name, chip, header, NULL, NULL, why);
}

bool vector_survey(FILE *stream, const char *name, osd_type chip, vector_header *header,
                   statement_listener *listener, void *context, problem *why) {
    *header = (vector_header){.desc.dot_step = 1024};
    script *s = checker_new(name, header);
    s->check->listener = listener;
    s->check->context = context;
    unsigned long statements = 0;
    bool good = read_through(s, stream, name, find_chip, &statements, why);
    if (good && !statements)
        good = fail_at(why, name, 1, "the vector is empty: it holds no statement");
    if (chip != OSD_TYPES)
        header->desc.type = chip;
    s->type = header->desc.type;
    good = good && check_through(s, stream, name, check_statement, why);
    checker_free(s);
    return good;
}

script *checker_after(const script *before, vector_header *header) {
    script *s = checker_new(".", header);
    s->type = before->type;
    s->has_watched = before->has_watched;
    s->has_waited = before->has_waited;
    s->has_read = before->has_read;
    s->has_transferred = before->has_transferred;
    return s;
}

/* A chip that is running keeps its type and its options. */
static bool check_late_statement(script *s) {
    unsigned chips = 0;
    osd_type first = 0;
    if (take_keyword(&s->words, "chip"))
        return take_chips(&s->words, &chips, &first) && take_end(&s->words) &&
               (chip_has(chips, s->type) ||
                fail(s->why, "the %s is already running: name the chip first",
                     osd_type_name(s->type)));
    s->check->sets_option = false;
    return check_statement(s) &&
           (!s->check->sets_option || fail(s->why, "options hold from power-on: give them first"));
}

bool check_further(script *s, FILE *stream, const char *name, problem *why) {
    return check_through(s, stream, name, check_late_statement, why);
}
