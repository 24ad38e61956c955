#include "run/files.h"

#include "base/lines.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool copy_limited(FILE *from, FILE *to, const char *path, problem *why) {
    char block[BUFSIZ];
    size_t total = 0;
    for (size_t size = 0; (size = fread(block, 1, sizeof block, from)) > 0;) {
        if ((total += size) > MAX_VECTOR_BYTES)
            return fail_at(why, path, 0, "larger than the limit of %d bytes", MAX_VECTOR_BYTES);
        if (fwrite(block, 1, size, to) != size)
            break;
        /* Not even UTF-16 text has this; stop here, and let the reader say what is wrong. */
        if (size >= 4 && memcmp(block, "\0\0\0\0", 4) == 0)
            break;
    }
    return (!ferror(from) && fflush(to) == 0 && !ferror(to)) ||
           fail_at(why, path, 0, "cannot read: %s", strerror(errno));
}

FILE *open_vector(const char *path, problem *why) {
    FILE *stream = open_input(path, why);
    struct stat status;
    if (!stream)
        return NULL;
    if (stream != stdin && fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode)) {
        if (status.st_size <= MAX_VECTOR_BYTES)
            return stream;
        fail_at(why, path, 0, "larger than the limit of %d bytes", MAX_VECTOR_BYTES);
        fclose(stream);
        return NULL;
    }
    FILE *copy = tmpfile();
    if (!copy) {
        fail_at(why, path, 0, "cannot make a temporary file: %s", strerror(errno));
    } else if (!copy_limited(stream, copy, path, why)) {
        fclose(copy);
        copy = NULL;
    }
    close_input(stream);
    return copy;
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
    if (*word && word[strspn(word, plain)] == '\0') {
        fprintf(out, " %s", word);
        return;
    }
    fputs(" '", out);
    for (; *word; word++)
        if (*word == '\'')
            fputs("'\\''", out);
        else
            fputc(*word, out);
    fputc('\'', out);
}
