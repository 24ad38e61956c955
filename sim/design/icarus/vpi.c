/* The VPI module through which osd_icarus.sv trades records with osdsim, over descriptor 3. */
#include "design/dut.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <vpi_user.h>

enum {
    HARNESS = 3,
    MAX_RECORDS = 4096
};

static record records[MAX_RECORDS];
static size_t count, next;

/* The harness ends the simulation by closing the socket. */
static void receive(void *data, size_t size) {
    if (recv(HARNESS, data, size, MSG_WAITALL) != (ssize_t)size)
        exit(0);
}

static void put_argument(uint64_t bits) {
    vpiHandle arguments = vpi_iterate(vpiArgument, vpi_handle(vpiSysTfCall, NULL));
    s_vpi_vecval words[2] = {{(PLI_INT32)bits, 0}, {(PLI_INT32)(bits >> 32), 0}};
    s_vpi_value value = {.format = vpiVectorVal, .value.vector = words};
    vpi_put_value(vpi_scan(arguments), &value, NULL, vpiNoDelay);
    vpi_free_object(arguments);
}

/* Returns whether any bit is X or Z. */
static bool get_argument(vpiHandle arguments, void *target, size_t size) {
    s_vpi_value value = {.format = vpiVectorVal};
    vpi_get_value(vpi_scan(arguments), &value);
    bool unknown = false;
    for (size_t i = 0; i < size / 4; i++) {
        memcpy((char *)target + 4 * i, &value.value.vector[i].aval, 4);
        unknown |= value.value.vector[i].bval != 0;
    }
    return unknown;
}

static PLI_INT32 load(PLI_BYTE8 *unused) {
    (void)unused;
    uint64_t word = 0;
    receive(&word, sizeof word);
    put_argument(word);
    return 0;
}

static PLI_INT32 power_on(PLI_BYTE8 *unused) {
    (void)unused;
    put_argument(DUT_POWER_ON | OSD_IDLE);
    return 0;
}

static PLI_INT32 take(PLI_BYTE8 *unused) {
    (void)unused;
    if (next == count) {
        receive(&count, sizeof count);
        if (count == 0 || count > MAX_RECORDS)
            exit(1);
        receive(records, count * sizeof *records);
        next = 0;
    }
    put_argument(records[next].in);
    return 0;
}

static PLI_INT32 give(PLI_BYTE8 *unused) {
    (void)unused;
    record *r = &records[next++];
    uint32_t cell = 0;
    vpiHandle arguments = vpi_iterate(vpiArgument, vpi_handle(vpiSysTfCall, NULL));
    bool unknown = get_argument(arguments, &r->out, sizeof r->out);
    unknown |= get_argument(arguments, &r->probe, sizeof r->probe);
    unknown |= get_argument(arguments, r->registers, sizeof r->registers);
    unknown |= get_argument(arguments, &cell, sizeof cell);
    vpi_free_object(arguments);
    r->cell_address = (uint16_t)cell;
    r->cell = (uint16_t)(cell >> 16);
    if (unknown)
        r->out |= DUT_UNKNOWN;
    if (next == count && send(HARNESS, records, count * sizeof *records, MSG_NOSIGNAL) < 0)
        exit(0);
    return 0;
}

static void register_tasks(void) {
    static s_vpi_systf_data tasks[] = {
        {.type = vpiSysTask, .tfname = "$osd_load", .calltf = load},
        {.type = vpiSysTask, .tfname = "$osd_power_on", .calltf = power_on},
        {.type = vpiSysTask, .tfname = "$osd_take", .calltf = take},
        {.type = vpiSysTask, .tfname = "$osd_give", .calltf = give}};
    for (size_t i = 0; i < sizeof tasks / sizeof tasks[0]; i++)
        vpi_register_systf(&tasks[i]);
}

void (*vlog_startup_routines[])(void) = {register_tasks, NULL};
