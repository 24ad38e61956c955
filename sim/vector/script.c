/* Reads a vector line by line and hands each statement to its function. */
#include "vector/script.h"

#include <libgen.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Takes the chip names that follow. */
static bool take_chips(words *w, unsigned *chips, osd_type *first) {
    const char *name = NULL;
    if (!take_word(w, "a chip's name", &name) || !chip_from_name(name, first, w->why))
        return false;
    *chips = 1U << *first;
    problem ignored;
    for (osd_type next = 0; words_left(w) && chip_from_name(w->word[w->next], &next, &ignored);
         w->next++)
        *chips |= 1U << next;
    return true;
}

/* The first of the two checking passes: other statements depend on the chip, wherever it is named.
 */
static bool find_chip(script *s) {
    unsigned chips = 0;
    osd_type first = 0;
    if (!take_keyword(&s->words, "chip"))
        return true;
    if (!take_chips(&s->words, &chips, &first) || !take_end(&s->words))
        return false;
    if (s->header->chips && (s->header->chips != chips || s->header->desc.type != first))
        return fail(s->why, "a second, different chip statement");
    s->header->chips = chips;
    s->header->desc.type = first;
    return true;
}

static bool handle_statement(script *s) {
    static const statement *const tables[] = {host_statements, time_statements, setup_statements};
    words *w = &s->words;
    if (take_keyword(w, "chip"))
        return true;
    if (take_keyword(w, "on")) {
        unsigned chips = 0;
        osd_type first = 0;
        if (!take_chips(w, &chips, &first))
            return false;
        if (!words_left(w))
            return fail(s->why, "expected a statement after the chips' names");
        if (!chip_has(chips, s->type))
            return true;
    }
    if (take_keyword(w, "expect"))
        return handle_expect(s);
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const statement *known = tables[i]; known->keyword; known++)
            if (take_keyword(w, known->keyword))
                return known->handle(s);
    return fail(s->why, "unknown statement '%.40s'%s", w->word[w->next],
                s->lines.number == 1 ? "; a title needs a # in front" : "");
}

static bool check_statement(script *s) {
    s->checks = false;
    return handle_statement(s) &&
           (!s->surveyor || s->surveyor(s->survey, s->clause, s->checks, s->why));
}

static bool read_through(script *s, FILE *stream, const char *name, bool (*handle)(script *s),
                         unsigned long *statements, problem *why) {
    problem cause;
    s->why = &cause;
    rewind(stream);
    lines_start(&s->lines, stream, name);
    s->lines.number = s->lines_before;
    line_status status = LINE_READ;
    bool good = true;
    while (good && !(s->rig && s->rig->stopped) &&
           (status = lines_next(&s->lines, why)) == LINE_READ) {
        if (s->rig)
            s->rig->source_line = (uint32_t)s->lines.number;
        good = (s->lines.number <= MAX_VECTOR_LINES ||
                fail(&cause, "more lines than the limit of %d", MAX_VECTOR_LINES)) &&
               words_split(&s->words, s->lines.text, &cause) &&
               (s->words.count == 0 || (handle(s) && check_length(s)));
        *statements += s->words.count != 0;
    }
    s->why = NULL;
    return good ? status != LINE_ERROR : fail_at(why, name, s->lines.number, "%s", cause.text);
}

static script *script_new(const char *name) {
    script *s = allocate(1, sizeof *s);
    char *path = copy_text(name);
    s->folder = copy_text(dirname(path));
    free(path);
    return s;
}

static script *checker_new(const char *name, vector_header *header) {
    script *s = script_new(name);
    s->header = header;
    s->empty_rig.pins = OSD_IDLE;
    s->mcu = &s->empty_host;
    host_start(s->mcu, &s->empty_rig);
    return s;
}

static bool check_through(script *s, FILE *stream, const char *name, bool (*handle)(script *s),
                          problem *why) {
    unsigned long statements = 0;
    return read_through(s, stream, name, handle, &statements, why) &&
           (!s->loop.times || fail_at(why, name, s->loop.start.number, "this repeat has no end"));
}

static void script_free(script *s) {
    if (s->scratch_source)
        source_free(s->scratch_source);
    free(s->folder);
    free(s);
}

bool vector_check(FILE *stream, const char *name, osd_type chip, vector_header *header,
                  problem *why) {
    return vector_survey(stream, name, chip, header, NULL, NULL, why);
}

bool vector_survey(FILE *stream, const char *name, osd_type chip, vector_header *header,
                   statement_listener *listener, void *context, problem *why) {
    *header = (vector_header){.desc.dot_step = 1024};
    script *s = checker_new(name, header);
    s->surveyor = listener;
    s->survey = context;
    unsigned long statements = 0;
    bool good = read_through(s, stream, name, find_chip, &statements, why);
    if (good && !statements)
        good = fail_at(why, name, 1, "the vector is empty: it holds no statement");
    if (chip != OSD_TYPES)
        header->desc.type = chip;
    s->type = header->desc.type;
    good = good && check_through(s, stream, name, check_statement, why);
    script_free(s);
    return good;
}

struct interpreter {
    script *runner, *checker; /* the checker only once there are further statements */
    vector_header header;
};

interpreter *interpreter_new(const char *name, host *mcu, monitor *tv, watch *instruments,
                             const vector_listener *listener) {
    interpreter *in = allocate(1, sizeof *in);
    script *s = in->runner = script_new(name);
    s->rig = mcu->rig;
    s->mcu = mcu;
    s->tv = tv;
    s->watch = instruments;
    s->listener = listener;
    s->type = mcu->rig->desc.type;
    return in;
}

void interpreter_free(interpreter *in) {
    if (in->checker)
        script_free(in->checker);
    script_free(in->runner);
    free(in);
}

bool interpreter_run(interpreter *in, FILE *stream, const char *name, problem *why) {
    unsigned long statements = 0;
    return read_through(in->runner, stream, name, handle_statement, &statements, why);
}

/* A chip that is running keeps its type and its options. */
static bool check_further(script *s) {
    unsigned chips = 0;
    osd_type first = 0;
    if (take_keyword(&s->words, "chip"))
        return take_chips(&s->words, &chips, &first) && take_end(&s->words) &&
               (chip_has(chips, s->type) ||
                fail(s->why, "the %s is already running: name the chip first",
                     osd_type_name(s->type)));
    s->sets_option = false;
    return check_statement(s) &&
           (!s->sets_option || fail(s->why, "options hold from power-on: give them first"));
}

bool interpreter_continue(interpreter *in, FILE *stream, const char *name,
                          unsigned long lines_before, problem *why) {
    script *runner = in->runner;
    if (!in->checker) {
        in->header.desc = runner->rig->desc;
        in->checker = checker_new(".", &in->header);
        in->checker->type = runner->type;
        in->checker->has_watched = runner->has_watched;
        in->checker->has_waited = runner->has_waited;
        in->checker->has_read = runner->has_read;
        in->checker->has_transferred = runner->has_transferred;
        free(runner->folder);
        runner->folder = copy_text(".");
    }
    in->checker->planned_clocks = (double)runner->rig->clock;
    in->checker->lines_before = runner->lines_before = lines_before;
    return check_through(in->checker, stream, name, check_further, why) &&
           interpreter_run(in, stream, name, why);
}

bool take_pin(script *s, signal_place place, const signal_info **pin) {
    const char *what = place == SIGNAL_INPUT ? "an input pin" : "an output pin";
    const char *name = NULL;
    *pin = signals;
    if (!take_word(&s->words, what, &name))
        return false;
    const signal_info *found = signal_find(name, place);
    if (found && signal_exists(found, s->type)) {
        *pin = found;
        return true;
    }
    char list[256] = "";
    for (const signal_info *other = signals; other->name; other++)
        if (other->place == place && signal_exists(other, s->type))
            snprintf(list + strlen(list), sizeof list - strlen(list), " %s", other->name);
    return fail(s->why, "'%.40s' is not %s of the %s, which has:%s", name, what,
                osd_type_name(s->type), list);
}

bool take_pin_value(script *s, const signal_info *pin, unsigned *value) {
    for (*value = 0; strcmp(pin->name, "LEVEL") == 0 && *value < OSD_LEVELS; ++*value)
        if (take_keyword(&s->words, level_name(*value)))
            return true;
    long long number = 0;
    bool good = take_integer(&s->words, "the pin's value", 0, (1 << pin->width) - 1, &number);
    *value = (unsigned)number;
    return good;
}

bool take_cell(script *s, int *row, int *column) {
    long long down = 0, across = 0;
    bool good = take_integer(&s->words, "a row", 0, OSD_ROWS - 1, &down) &&
                take_integer(&s->words, "a column", 0, OSD_COLUMNS - 1, &across);
    *row = (int)down;
    *column = (int)across;
    return good;
}

bool can_judge(script *s) {
    return s->rig && rig_settle(s->rig);
}

bool can_see(script *s, problem *why) {
    if (s->rig->clock < s->field_ends)
        rig_advance(s->rig, s->field_ends - s->rig->clock);
    return (can_judge(s) || fail(why, "the run has stopped")) && monitor_is_current(s->tv, why);
}

bool conclude_skipped(script *s) {
    s->listener->expected(s->listener->context,
                          &(expect_result){s->lines.number, s->clause, EXPECT_SKIPPED, ""});
    return true;
}

bool conclude(script *s, bool held, const char *format, ...) {
    char cause[sizeof s->why->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    expect_result result = {s->lines.number, s->clause, held ? EXPECT_HELD : EXPECT_FAILED, cause};
    s->listener->expected(s->listener->context, &result);
    return true;
}

void start_clock(script *s) {
    if (s->rig && s->rig->clock == 0)
        rig_advance(s->rig, 1);
}

record last_record(const script *s) {
    return s->rig->clock ? *lockstep_record(s->rig->step, s->rig->clock - 1)
                         : (record){.out = s->rig->out};
}
