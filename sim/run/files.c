#include "run/files.h"

#include "base/input.h"

#include <glib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

FILE *open_vector(const char *path, problem *why) {
    return open_rewindable(path, MAX_VECTOR_GIBIBYTES, why);
}

void leftover_path(char path[PATH_MAX], const char *folder, const char *name, const char *suffix) {
    struct stat status;
    if (!folder)
        folder = stat("build", &status) == 0 && S_ISDIR(status.st_mode) ? "build" : ".";
    const char *slash = strrchr(name, '/');
    const char *stem = strcmp(name, "-") == 0 ? "stdin" : slash ? slash + 1 : name;
    const char *dot = strrchr(stem, '.');
    snprintf(path, PATH_MAX, "%s/%.*s-%s", folder, (int)(dot ? (size_t)(dot - stem) : strlen(stem)),
             stem, suffix);
}

bool shared_path(char path[PATH_MAX], const char *name, problem *why) {
    char folder[PATH_MAX / 2] = "", here[PATH_MAX] = "";
    (void)!readlink("/proc/self/exe", folder, sizeof folder - 1);
    size_t length = getcwd(here, sizeof here) ? strlen(here) : 0;
    for (char *slash = NULL; (slash = strrchr(folder, '/'));) {
        *slash = '\0';
        bool nearby = length > 1 && strcmp(folder, here) == 0; /* which keeps messages short */
        snprintf(path, PATH_MAX, "%s/share/lc747xx/%s", folder, name);
        if (access(path, F_OK) == 0)
            return true;
        snprintf(path, PATH_MAX, "%s/lc747xx.core", folder);
        if (access(path, F_OK) == 0)
            return snprintf(path, PATH_MAX, "%s%s%s", nearby ? "" : folder, nearby ? "" : "/",
                            name) > 0;
    }
    return fail(why, "osdsim: cannot find share/lc747xx/%s beside the program", name);
}

void print_shell_word(FILE *out, const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+,-./:=@_";
    g_autofree char *quoted = g_shell_quote(word);
    fprintf(out, " %s", *word && word[strspn(word, plain)] == '\0' ? word : quoted);
}
