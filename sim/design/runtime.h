// Comes before all Verilated code, ours and a user's. It hands whatever would end the program, read
// a ROM or print to the harness, through osd_dut_services.
#ifndef SIM_DESIGN_RUNTIME_H
#define SIM_DESIGN_RUNTIME_H

#include <cstdarg>

#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#define VL_PRINTF design_printf
int design_printf(const char *format, ...);

#include "design/dut.h"
#include "verilated.h"

// Verilator 5.006 draws power-on values in the order of declaration, which tracing changes. With a
// seed from each statement's text, a traced build starts from the same state.
extern thread_local uint32_t power_on_seed;
void seed_by_name(const char *statement);
#define BY_NAME(...)                                                                               \
    seed_by_name(#__VA_ARGS__);                                                                    \
    __VA_ARGS__

// What follows this is not worth the optimiser's time.
#ifdef __clang__
#define RUNS_SELDOM _Pragma("clang optimize off")
#else
#define RUNS_SELDOM _Pragma("GCC optimize(\"O0\")")
#endif

#if VM_COVERAGE
// Coverage asks only whether a point was reached, and atomic counting would take most of the run.
#include "verilated_cov.h"
#define fetch_add store
#endif

#ifndef IS_RUNTIME
#define VL_READMEM_N(hex, bits, depth, first, name, ...)                                           \
    VL_READMEM_N(hex, bits, depth, first, osd_dut_services.find_rom(std::string(name).c_str()),    \
                 __VA_ARGS__)
#endif

#endif
