#include "design/compile/build.h"

tool build_verilator(build *b, const char *words) {
    tool t = {.command = list_new(), .log = cache_work_file(&b->cache, "verilator.log")};
    list_add(t.command, "%s", tool_name("VERILATOR", "verilator"));
    list_split(t.command, words);
    return t;
}

/* It runs in the work folder, so that the plug-in holds no temporary path. */
tool build_compiler(build *b, const char *log, const char *words) {
    tool t = {
        .command = list_new(), .log = cache_work_file(&b->cache, log), .folder = b->cache.work};
    list_split(t.command, tool_name("CXX", "g++"));
    list_split(t.command, words);
    return t;
}

/* It runs in the design's folder, since it reads a ROM's file itself. */
tool build_ghdl(build *b, const char *command, const char *words) {
    tool t = {.command = list_new(),
              .log = cache_work_file(&b->cache, "ghdl.log"),
              .folder = list_at(b->folders, 0)};
    list_add(t.command, "%s", tool_name("GHDL", "ghdl"));
    list_split(t.command, command);
    list_split(t.command, b->standard);
    list_split(t.command, "-fsynopsys -fexplicit -frelaxed");
    list_add(t.command, "--workdir=%s", b->cache.work);
    list_split(t.command, words);
    return t;
}

char *build_ask(build *b, tool t) {
    t.output = cache_work_file(&b->cache, "answer");
    return tool_run(&t, b->subject, b->why) ? read_text_file(t.output, b->why) : NULL;
}

const char *build_write(build *b, const char *name, const char *text) {
    const char *path = cache_work_file(&b->cache, name);
    return write_text_file(path, text, b->why) ? path : NULL;
}
