/* Chooses the design under test that --dut names. */
#ifndef SIM_DUT_LOAD_H
#define SIM_DUT_LOAD_H

#include "base/error.h"
#include "dut/dut.h"

/* NULL is the built-in core, "model" the C model, F.vvp a bench compiled by Icarus, and anything
 * else a plug-in. */
bool dut_load(dut_kind *kind, const char *path, problem *why);

/* Bit N: it can be osd_type N. */
unsigned dut_chips(const dut_kind *kind);
/* False, with the reason, if its chip or its fixed options rule out a vector that wants these. Such
 * a vector is not applicable: no failure, and no pass. */
bool dut_can_run(const dut_kind *kind, const osd_desc *wanted, problem *why);
/* Tells two designs, or two builds at one path, apart. The same sources built twice are equal. */
uint64_t dut_digest(const dut_kind *kind);

extern const dut_kind dut_model;

/* Runs `path` under vvp, with the VPI module that lies beside it. */
dut_kind dut_icarus(const char *path);

#endif
