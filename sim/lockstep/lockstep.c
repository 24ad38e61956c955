#include "lockstep/lockstep.h"

#include "base/error.h"
#include "lockstep/signals.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    RING = 32768,
    BATCH = 4096, /* records between wake-ups of the other thread */
    CACHE_LINE = 64
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): each thread has its own cache lines */
struct lockstep {
    record ring[RING];
    record *apart;                /* the model's side of the ring, where it may differ and go on */
    osd_chip after[RING / BATCH]; /* design_model, at the end of each batch in the ring */
    lockstep_setup setup;
    pthread_t thread;

    /* The design's thread. */
    _Alignas(CACHE_LINE) uint64_t submitted;
    uint64_t room_until;
    bool known_failed;

    /* Shared, under the lock. */
    _Alignas(CACHE_LINE) pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t published, checked;
    bool failed, closing;

    /* The checking thread. */
    _Alignas(CACHE_LINE) osd_chip model;
    uint64_t field;
    unsigned line;
    mismatch first;
};

static uint16_t cell_at(const osd_chip *model, unsigned address) {
    unsigned row = address / 32 % OSD_ROWS;
    return model->vram[row][address % 32 % OSD_COLUMNS];
}

static void fill_observation(const osd_chip *model, record *r) {
    r->probe = osd_probe(model);
    memcpy(r->registers, model->registers, sizeof r->registers);
    r->cell = cell_at(model, r->cell_address);
}

/* Returns how many records agreed. */
static size_t compare(lockstep *step, record *records, size_t count) {
    osd_chip *model = &step->model;
    for (size_t i = 0; i < count; i++) {
        record *r = &records[i];
        uint32_t out = osd_tick(model, r->in);
        if (!step->setup.observed)
            fill_observation(model, r);
        if (step->apart) {
            step->apart[r - step->ring] = *r;
            fill_observation(model, &step->apart[r - step->ring]);
        }
        uint64_t probe = osd_probe(model);
        unsigned line = bits_at(probe, PROBE_LINE, 10);
        step->field += line == 0 && step->line != 0;
        step->line = line;
        bool same = out == r->out && probe == r->probe &&
                    memcmp(model->registers, r->registers, sizeof r->registers) == 0 &&
                    cell_at(model, r->cell_address) == r->cell;
        if (!same && !step->setup.tolerant) {
            step->first.expected[0].out = out;
            return i;
        }
    }
    return count;
}

static void note_mismatch(lockstep *step, uint64_t clock, uint64_t available) {
    mismatch *m = &step->first;
    m->clock = clock;
    m->field = step->field;
    m->model = step->model;
    for (; m->count < LOCKSTEP_AFTERMATH && clock < available; clock++) {
        record *expected = &m->expected[m->count];
        const record *actual = lockstep_record(step, clock);
        uint32_t out = m->count++ ? osd_tick(&step->model, actual->in) : expected->out;
        *expected = *actual;
        expected->out = out;
        fill_observation(&step->model, expected);
    }
}

/* Returns false at a mismatch. */
static bool check(lockstep *step, uint64_t from, uint64_t to) {
    const bool same_model = step->setup.design_model != NULL;
    if (same_model && from < to)
        step->model = step->after[from % RING / BATCH];
    while (from < to) {
        size_t at = from % RING;
        size_t count = to - from < RING - at ? (size_t)(to - from) : RING - at;
        size_t agreed = same_model ? count : compare(step, &step->ring[at], count);
        if (step->setup.observe && agreed)
            step->setup.observe(step->setup.context, step, from, &step->ring[at], agreed);
        if (agreed < count) {
            note_mismatch(step, from + agreed, to);
            return false;
        }
        from += count;
    }
    return true;
}

static void *checking_thread(void *context) {
    lockstep *step = context;
    pthread_mutex_lock(&step->lock);
    while (!step->closing && !step->failed) {
        uint64_t from = step->checked;
        uint64_t to = step->published - from > BATCH ? from + BATCH : step->published;
        if (from == to) {
            pthread_cond_wait(&step->changed, &step->lock);
            continue;
        }
        pthread_mutex_unlock(&step->lock);
        bool agreed = check(step, from, to);
        pthread_mutex_lock(&step->lock);
        step->checked = to;
        step->failed = !agreed;
        pthread_cond_signal(&step->changed);
    }
    pthread_mutex_unlock(&step->lock);
    return NULL;
}

/* Publishes what was submitted, and waits until at most `backlog` records are unchecked. */
static void publish(lockstep *step, uint64_t backlog) {
    if (step->setup.design_model)
        step->after[step->published % RING / BATCH] = *step->setup.design_model;
    pthread_mutex_lock(&step->lock);
    step->published = step->submitted;
    if (step->setup.one_thread && !step->failed) {
        step->failed = !check(step, step->checked, step->published);
        step->checked = step->published;
    }
    pthread_cond_signal(&step->changed);
    while (!step->failed && step->published - step->checked > backlog)
        pthread_cond_wait(&step->changed, &step->lock);
    step->known_failed = step->failed;
    pthread_mutex_unlock(&step->lock);
    step->room_until = step->submitted + BATCH;
}

lockstep *lockstep_new(const osd_desc *desc, const lockstep_setup *setup) {
    lockstep *step = aligned_alloc(CACHE_LINE, sizeof *step);
    if (!step)
        abort();
    memset(step, 0, sizeof *step);
    step->setup = *setup;
    if (setup->tolerant && setup->observed && !setup->design_model)
        step->apart = allocate(RING, sizeof *step->apart);
    step->room_until = BATCH;
    step->line = 1;
    osd_init(&step->model, desc);
    pthread_mutex_init(&step->lock, NULL);
    pthread_cond_init(&step->changed, NULL);
    if (!setup->one_thread && pthread_create(&step->thread, NULL, checking_thread, step) != 0)
        step->setup.one_thread = true;
    return step;
}

void lockstep_free(lockstep *step) {
    if (!step)
        return;
    pthread_mutex_lock(&step->lock);
    step->closing = true;
    pthread_cond_signal(&step->changed);
    pthread_mutex_unlock(&step->lock);
    if (!step->setup.one_thread)
        pthread_join(step->thread, NULL);
    pthread_mutex_destroy(&step->lock);
    pthread_cond_destroy(&step->changed);
    free(step->apart);
    free(step);
}

record *lockstep_claim(lockstep *step, size_t *count) {
    size_t at = step->submitted % RING;
    size_t room = (size_t)(step->room_until - step->submitted);
    room = room < RING - at ? room : RING - at;
    *count = *count < room ? *count : room;
    return &step->ring[at];
}

bool lockstep_submit(lockstep *step, size_t count) {
    step->submitted += count;
    if (step->submitted == step->room_until)
        publish(step, RING - LOCKSTEP_HISTORY - BATCH);
    return !step->known_failed;
}

const mismatch *lockstep_drain(lockstep *step) {
    publish(step, 0);
    return step->known_failed ? &step->first : NULL;
}

void lockstep_stop_observing(lockstep *step) {
    step->setup.observe = NULL;
}

const record *lockstep_record(const lockstep *step, uint64_t clock) {
    return &step->ring[clock % RING];
}

const record *lockstep_expected(const lockstep *step, uint64_t clock) {
    return &(step->apart ? step->apart : step->ring)[clock % RING];
}

const osd_chip *lockstep_model(const lockstep *step) {
    return &step->model;
}
