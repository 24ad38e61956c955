/* The harness's end of a pipe to Icarus. sim/design/icarus/vpi.c is the other end. */
#include "design/load.h"

#include <glib.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    CHILD_SOCKET = 3
};

typedef struct {
    pid_t process;
    int socket;
} simulator;

static bool send_all(const simulator *vvp, const void *data, size_t size) {
    return send(vvp->socket, data, size, MSG_NOSIGNAL) == (ssize_t)size;
}

static void close_icarus(void *dut) {
    simulator *vvp = dut;
    close(vvp->socket);
    kill(vvp->process, SIGKILL); /* it may hang */
    waitpid(vvp->process, NULL, 0);
    free(vvp);
}

static void *open_icarus(const dut_kind *kind, const osd_desc *desc, uint32_t seed) {
    (void)seed; /* unknown state is X here */
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return NULL;
    g_autofree char *folder = g_path_get_dirname(kind->path);
    const char *arguments[] = {"vvp", "-n", "-M", folder, "-m", "osdsim", "--", kind->path, NULL};
    simulator *vvp = allocate(1, sizeof *vvp);
    vvp->socket = ends[0];
    bool started = g_spawn_async_with_pipes_and_fds(
        NULL, arguments, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, -1, -1,
        -1, &ends[1], &(int){CHILD_SOCKET}, 1, &vvp->process, NULL, NULL, NULL, NULL);
    close(ends[1]);
    if (!started) {
        close(ends[0]);
        free(vvp);
        return NULL;
    }
    uint64_t *words = allocate(DUT_LOAD_WORDS, sizeof *words);
    for (unsigned address = 0; address < DUT_LOAD_WORDS; address++)
        words[address] = dut_load_word(desc, address);
    bool loaded = send_all(vvp, words, DUT_LOAD_WORDS * sizeof *words);
    free(words);
    if (loaded)
        return vvp;
    close_icarus(vvp);
    return NULL;
}

static bool run_icarus(void *dut, record *records, size_t count) {
    const simulator *vvp = dut;
    size_t size = count * sizeof *records;
    return send_all(vvp, &count, sizeof count) && send_all(vvp, records, size) &&
           recv(vvp->socket, records, size, MSG_WAITALL) == (ssize_t)size;
}

dut_kind dut_icarus(const char *path) {
    return (dut_kind){true, path, open_icarus, run_icarus, close_icarus, NULL, NULL};
}
