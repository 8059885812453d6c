#include "program.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "messages.h"

extern char **environ;

enum {
    STREAMS = 3, /* indexed by the program's descriptors: input, output, error */
    CHUNK = 1 << 16
};

bool program_is_installed(const char *name)
{
    const char *folders = getenv("PATH");
    for (const char *folder = folders ? folders : "/bin:/usr/bin";; folder++) {
        const int length = (int)strcspn(folder, ":");
        char *path = format_text("%.*s%s%s", length, folder, length ? "/" : "", name);
        struct stat file;
        const bool found = stat(path, &file) == 0 && S_ISREG(file.st_mode) && !access(path, X_OK);
        free(path);
        folder += length;
        if (found || *folder == '\0')
            return found;
    }
}

static void hang_up(struct pollfd *stream)
{
    if (stream->fd >= 0)
        close(stream->fd);
    stream->fd = -1;
}

/* Returns 0 or an errno. Our ends of the pipes go to `ours`. */
static int start(const char *const *words, struct pollfd ours[STREAMS], pid_t *child)
{
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions))
        out_of_memory();
    int theirs[STREAMS], made = 0, error = 0;
    for (; made < STREAMS && !error; made++) {
        int ends[2];
        if (pipe(ends)) {
            error = errno;
            break;
        }
        fcntl(ends[0], F_SETFD, FD_CLOEXEC);
        fcntl(ends[1], F_SETFD, FD_CLOEXEC);
        const bool we_write = made == STDIN_FILENO;
        ours[made] = (struct pollfd){ends[we_write], we_write ? POLLOUT : POLLIN, 0};
        fcntl(ours[made].fd, F_SETFL, O_NONBLOCK);
        theirs[made] = ends[!we_write];
        error = posix_spawn_file_actions_adddup2(&actions, theirs[made], made);
    }
    if (!error)
        error = posix_spawnp(child, words[0], &actions, NULL, (char *const *)words, environ);
    while (made-- > 0)
        close(theirs[made]);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static bool is_passing(ssize_t count)
{
    return count < 0 && (errno == EAGAIN || errno == EINTR);
}

static void collect(struct pollfd *stream, program_output *text)
{
    text->bytes = reallocate(text->bytes, (int64_t)text->length + CHUNK + 1, 1);
    const ssize_t count = read(stream->fd, text->bytes + text->length, CHUNK);
    if (count > 0)
        text->length += (size_t)count;
    else if (!is_passing(count))
        hang_up(stream);
    text->bytes[text->length] = '\0';
}

/* Writes and reads in turn, so that neither side waits on a full pipe. */
static void converse(struct pollfd streams[STREAMS], const char *input, program_output *output,
                     program_output *errors)
{
    void (*const earlier)(int) = signal(SIGPIPE, SIG_IGN); /* the program may stop reading */
    size_t left = strlen(input);
    while (streams[STDOUT_FILENO].fd >= 0 || streams[STDERR_FILENO].fd >= 0) {
        if (left == 0)
            hang_up(&streams[STDIN_FILENO]);
        if (poll(streams, STREAMS, -1) < 0) {
            if (errno == EINTR)
                continue;
            break;
        }
        if (streams[STDIN_FILENO].revents) {
            const ssize_t count = write(streams[STDIN_FILENO].fd, input, left);
            const size_t taken = count >= 0 ? (size_t)count : is_passing(count) ? 0 : left;
            input += taken;
            left -= taken;
        }
        if (streams[STDOUT_FILENO].revents)
            collect(&streams[STDOUT_FILENO], output);
        if (streams[STDERR_FILENO].revents)
            collect(&streams[STDERR_FILENO], errors);
    }
    signal(SIGPIPE, earlier);
}

static exit_code await(pid_t child, const char *name, program_output *errors)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    if (WIFSIGNALED(status))
        return complain(EXIT_LIMIT, "%s was stopped by signal %d", name, WTERMSIG(status));
    if (WEXITSTATUS(status) == 0)
        return EXIT_DONE;
    while (errors->length > 0 && errors->bytes[errors->length - 1] == '\n')
        errors->bytes[--errors->length] = '\0';
    return complain(EXIT_LIMIT, "%s failed with exit code %d%s%s", name, WEXITSTATUS(status),
                    errors->length ? ":\n" : "", errors->bytes);
}

exit_code program_run(const char *const *words, const char *package, const char *input,
                      program_output *output)
{
    *output = (program_output){0};
    if (!program_is_installed(words[0]))
        return complain(EXIT_BAD_INPUT,
                        "this output needs the program '%s'; on Debian, install the package %s",
                        words[0], package);
    struct pollfd streams[STREAMS] = {{.fd = -1}, {.fd = -1}, {.fd = -1}};
    program_output text = {allocate(1, 1), 0}, errors = {allocate(1, 1), 0};
    pid_t child = 0;
    const int error = start(words, streams, &child);
    if (!error)
        converse(streams, input, &text, &errors);
    for (int k = 0; k < STREAMS; k++)
        hang_up(&streams[k]);
    exit_code code = EXIT_LIMIT;
    if (error)
        remark("cannot start %s: %s", words[0], strerror(error));
    else
        code = await(child, words[0], &errors);
    free(errors.bytes);
    if (code == EXIT_DONE)
        *output = text;
    else
        free(text.bytes);
    return code;
}
