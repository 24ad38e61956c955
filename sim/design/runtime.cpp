// Verilator's library, with the endings of design/runtime.h.
#define IS_RUNTIME
#include "design/runtime.h"

#include <verilated.cpp>
#include <verilated_threads.cpp>
#include <verilated_vcd_c.cpp>

dut_services osd_dut_services;
thread_local uint32_t power_on_seed;

int design_printf(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    osd_dut_services.print(format, arguments);
    va_end(arguments);
    return 0;
}

void vl_finish(const char *file, int line, const char * /*scope*/) {
    osd_dut_services.halt(file, line, "it called $finish");
}

void vl_stop(const char *file, int line, const char * /*scope*/) {
    osd_dut_services.halt(file, line, "it called $stop, or an assertion failed");
}

void vl_fatal(const char *file, int line, const char * /*scope*/, const char *message) {
    if (std::strstr(message, "did not converge"))
        osd_dut_services.halt("", 0,
                              "its logic does not converge: it has a loop without a register");
    osd_dut_services.halt(file, line, message);
}

void seed_by_name(const char *statement) {
    static thread_local const char *last; // an array's elements share one
    if (statement == last)
        return;
    last = statement;
    uint32_t seed = power_on_seed;
    for (const char *c = statement; *c; c++)
        seed = (seed ^ static_cast<unsigned char>(*c)) * 16777619U;
    Verilated::threadContextp()->randSeed(static_cast<int>(seed % 0x7FFFFFFEU + 1));
    for (int i = 0; i < 8; i++) // the generator's first values resemble its seed
        vl_rand64();
}
