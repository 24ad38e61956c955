/* The co-simulation library: a run of `osdsim run` that stays open for its caller. */
#include "cosim/osdsim.h"

#include "base/claims.h"
#include "base/outfile.h"
#include "cli/commands.h"
#include "cosim/guest.h"
#include "cosim/manners.h"
#include "design/signals.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    US_CLOCKS = OSD_CLOCK_HZ / 1000000,
    PARTS = 1000, /* of a clock: a nanosecond is US_CLOCKS of them */
    MOST_WAITING_LINES = 100,
    MAX_HELD_BYTES = 1 << 26
};

static const char NAME[] = "cosim";
static const char USAGE[] = "osdsim_open takes the flags of `osdsim run`, and at most one vector";

struct osdsim {
    char **flags, **operands; /* `flags` owns its words */
    run_options options;
    unsigned forks; /* guest_forks, in the process that opened it */

    /* Statements that have not run yet: the set-up before power-on, or an open `repeat`. */
    char *held;
    size_t held_length, held_capacity;
    unsigned long lines, lines_run;
    bool in_repeat;

    run *run; /* NULL until power-on */
    session *bench;
    rig *rig;
    uint64_t parts; /* of the next clock, that have passed */
    manners manners;

    bool refused;
    problem why;
};

static bool stop_unless(osdsim *sim, bool good) {
    sim->refused |= !good;
    return good;
}

static bool is_inherited(const osdsim *sim) {
    return sim->forks != guest_forks;
}

int osdsim_running(osdsim *sim) {
    return sim && !is_inherited(sim) && !sim->refused && !(sim->rig && sim->rig->stopped);
}

static picoseconds now(const osdsim *sim) {
    return (picoseconds)((sim->rig->clock * PARTS + sim->parts) * PS_PER_NS / US_CLOCKS);
}

static void see_pins(void *context) {
    osdsim *sim = context;
    if (sim->rig->pins != sim->manners.pins) {
        IN_C_LOCALE;
        manners_see_pins(&sim->manners, now(sim), sim->rig->pins);
    }
}

static void hold(osdsim *sim, const char *text) {
    size_t length = strlen(text);
    sim->held = grow(sim->held, &sim->held_capacity, sim->held_length + length + 1, 1);
    memcpy(sim->held + sim->held_length, text, length + 1);
    sim->held_length += length;
}

static FILE *read_held(osdsim *sim) {
    FILE *stream = fmemopen(sim->held, sim->held_length, "r");
    stop_unless(sim, stream || fail(&sim->why, "osdsim: out of memory"));
    return stream;
}

static bool begin(osdsim *sim, const made_vector *vector) {
    IN_C_LOCALE;
    bool good = run_open(&sim->run, &sim->bench, &sim->options, vector, manners_see_registers,
                         &sim->manners, &sim->why);
    if (good) {
        sim->rig = session_rig(sim->bench);
        sim->rig->before_advance = see_pins;
        sim->rig->context = sim;
    }
    sim->held_length = 0;
    sim->lines_run = sim->lines;
    return stop_unless(sim, good);
}

/* A vector needs a statement, and this one does nothing. */
static const char NO_STATEMENT[] = "wait 0 clocks\n";

/* Power-on waits for the first call that needs the chip, since options hold from then. */
static bool powered(osdsim *sim) {
    if (osdsim_running(sim) && !sim->run) {
        hold(sim, NO_STATEMENT);
        FILE *stream = read_held(sim);
        if (stream)
            begin(sim, &(made_vector){.stream = stream, .name = NAME});
    }
    return osdsim_running(sim);
}

static bool between_statements(osdsim *sim, const char *call) {
    return powered(sim) &&
           stop_unless(sim, !sim->in_repeat ||
                                fail(&sim->why, "%s: a repeat has no end before %s", NAME, call));
}

static void release(osdsim *sim) {
    for (char **word = sim->flags; *word; word++)
        free(*word);
    free(sim->flags);
    free(sim->operands);
    free(sim->held);
    free(sim);
}

/* Returns the count of operands, or -1. */
static int read_flags(osdsim *sim, const char *const flags[]) {
    int count = 1;
    while (flags && flags[count - 1])
        count++;
    sim->flags = allocate((size_t)count, sizeof *sim->flags);
    sim->operands = allocate((size_t)count + 1, sizeof *sim->operands);
    sim->operands[0] = (char *)NAME;
    for (int i = 1; i < count; i++) {
        sim->operands[i] = sim->flags[i - 1] = copy_text(flags[i - 1]);
        if (strcmp(flags[i - 1], "--help") == 0 || strcmp(flags[i - 1], "-h") == 0) {
            fail(&sim->why, "osdsim: %s; `osdsim run --help` lists them", USAGE);
            return -1;
        }
    }
    bool good =
        flags_parse(
            &count, sim->operands, USAGE,
            (const flag *const[]){run_flags(&sim->options), dut_flags(&sim->options.design), NULL},
            &sim->why) &&
        (count <= 1 || fail(&sim->why, "osdsim: unexpected '%s'\n%s", sim->operands[1], USAGE));
    return good ? count : -1;
}

osdsim *osdsim_open(const char *const flags[]) {
    IN_C_LOCALE;
    osdsim *sim = allocate(1, sizeof *sim);
    sim->forks = guest_forks;
    int vectors = read_flags(sim, flags);
    if (vectors < 0) {
        report_problem(&sim->why);
        release(sim);
        return NULL;
    }
    guest_arrive();
    manners_start(&sim->manners, NAME);
    if (vectors)
        begin(sim, &(made_vector){.name = sim->operands[0]});
    return sim;
}

static bool has_pins(osdsim *sim, const char *call, const char *kind, uint32_t pin, uint32_t all) {
    return stop_unless(sim, (pin && !(pin & ~all)) ||
                                fail(&sim->why, "%s: %s: 0x%X is no %s of the %s", NAME, call, pin,
                                     kind, osd_type_name(sim->rig->desc.type)));
}

void osdsim_set(osdsim *sim, uint32_t pin, int level) {
    if (!between_statements(sim, __func__) ||
        !has_pins(sim, __func__, "logic input", pin,
                  osd_chips[sim->rig->desc.type].inputs & ~(uint32_t)OSD_CVIN))
        return;
    rig_set(sim->rig, pin, level != 0);
    see_pins(sim);
}

int osdsim_get(osdsim *sim, uint32_t pin) {
    if (!between_statements(sim, __func__) ||
        !has_pins(sim, __func__, "output", pin, osd_chips[sim->rig->desc.type].outputs))
        return 0;
    return (int)((sim->rig->out & pin) >> __builtin_ctz(pin));
}

uint64_t osdsim_time(osdsim *sim) {
    return sim && sim->rig ? (uint64_t)(now(sim) / PS_PER_NS) : 0;
}

uint64_t osdsim_breaches(osdsim *sim) {
    return sim ? sim->manners.decoder.breaches : 0;
}

void osdsim_input(osdsim *sim, const char *path) {
    if (osdsim_running(sim) && path)
        stop_unless(sim, claim_input(path, &sim->why));
}

void osdsim_delay(osdsim *sim, uint64_t nanoseconds) {
    IN_C_LOCALE;
    const uint64_t limit = MAX_RUN_SECONDS * (PS_PER_S / PS_PER_NS);
    if (!between_statements(sim, __func__) ||
        !stop_unless(sim, (nanoseconds <= limit && nanoseconds + osdsim_time(sim) <= limit) ||
                              fail(&sim->why,
                                   "%s: the run is longer than the limit of %d s of simulated time",
                                   NAME, MAX_RUN_SECONDS)))
        return;
    see_pins(sim);
    uint64_t parts = sim->parts + nanoseconds * US_CLOCKS;
    rig_advance(sim->rig, parts / PARTS);
    sim->parts = parts % PARTS;
}

static bool begins_with(const char *line, const char *const keywords[]) {
    line += strspn(line, " \t");
    size_t length = strcspn(line, " \t,;#\r\n");
    for (; *keywords; keywords++)
        if (strlen(*keywords) == length && strncasecmp(line, *keywords, length) == 0)
            return true;
    return false;
}

/* Refuses bad set-up at once, although it runs later. */
static void check_held(osdsim *sim) {
    size_t length = sim->held_length;
    vector_header header;
    osd_type chip = OSD_TYPES;
    hold(sim, NO_STATEMENT);
    FILE *stream = read_held(sim);
    if (stream) {
        stop_unless(sim,
                    (!sim->options.chip || chip_from_name(sim->options.chip, &chip, &sim->why)) &&
                        vector_check(stream, NAME, chip, &header, &sim->why));
        fclose(stream);
    }
    sim->held_length = length;
}

static void run_held(osdsim *sim) {
    FILE *stream = read_held(sim);
    if (stream) {
        stop_unless(sim, interpreter_continue(session_interpreter(sim->bench), stream, NAME,
                                              sim->lines_run, &sim->why));
        fclose(stream);
    }
    sim->held_length = 0;
    sim->lines_run = sim->lines;
    rig_settle(sim->rig);
}

static void take_line(osdsim *sim, const char *line) {
    bool waits = !sim->run && sim->lines < MOST_WAITING_LINES &&
                 begins_with(line, (const char *[]){"", "chip", "option", "clause", "video", NULL});
    if (!waits && !powered(sim))
        return;
    hold(sim, line);
    hold(sim, "\n");
    sim->lines++;
    if (begins_with(line, (const char *[]){"repeat", "end", NULL}))
        sim->in_repeat = !sim->in_repeat && begins_with(line, (const char *[]){"repeat", NULL});
    if (waits)
        check_held(sim);
    else if (!sim->in_repeat)
        run_held(sim);
    else
        stop_unless(sim, sim->held_length <= MAX_HELD_BYTES ||
                             fail_at(&sim->why, NAME, sim->lines,
                                     "a repeat longer than the limit of %d bytes", MAX_HELD_BYTES));
}

static uint64_t failures(const osdsim *sim) {
    return sim->rig ? session_verdict(sim->bench)->outcomes[EXPECT_FAILED] : 0;
}

int osdsim_do(osdsim *sim, const char *statement) {
    IN_C_LOCALE;
    if (osdsim_running(sim) &&
        stop_unless(sim, statement || fail(&sim->why, "%s: osdsim_do without a statement", NAME))) {
        if (sim->rig) /* the instruments count their failures on the other thread */
            rig_settle(sim->rig);
        const uint64_t before = failures(sim);
        char *text = copy_text(statement), *rest = text;
        do
            take_line(sim, strsep(&rest, "\n"));
        while (rest && *rest && osdsim_running(sim));
        free(text);
        if (osdsim_running(sim))
            return failures(sim) > before ? EXIT_FAIL : EXIT_PASS;
    }
    return !sim || is_inherited(sim) || sim->refused || sim->rig->broken ? EXIT_BAD_INPUT
                                                                         : EXIT_FAIL;
}

void osdsim_fail(osdsim *sim, const char *cause) {
    IN_C_LOCALE;
    if (between_statements(sim, __func__))
        session_fail(sim->bench, cause ? cause : "");
}

int osdsim_close(osdsim *sim) {
    IN_C_LOCALE;
    if (!sim)
        return EXIT_BAD_INPUT;
    if (is_inherited(sim))
        return fail(&sim->why, "%s: a forked child cannot use its parent's simulation", NAME),
               report_problem(&sim->why);
    between_statements(sim, __func__);
    if (osdsim_breaches(sim))
        fprintf(stderr, "%s: %llu timing breaches\n", NAME,
                (unsigned long long)osdsim_breaches(sim));
    int status = outfiles_finish(sim->run ? run_close(sim->run, !sim->refused, &sim->why)
                                          : report_problem(&sim->why));
    guest_depart();
    release(sim);
    return status;
}
