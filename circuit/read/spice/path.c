#include "circuit/read/spice/path.h"

#include <dirent.h>
#include <sys/stat.h>

#include "support/names.h"

static bool is_slash(char c)
{
    return c == '/' || c == '\\';
}

/* Respells the last part of `path`, which starts at `part`, as its folder spells it. */
static bool match_case(char *path, char *part)
{
    const size_t length = strlen(part);
    const char first = *part;
    *part = '\0';
    DIR *folder = opendir(*path ? path : ".");
    *part = first;
    bool found = false;
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        /* Of several, always the same one, whatever order the folder lists them in. */
        if (names_equal(entry->d_name, part, length) &&
            (!found || strcmp(entry->d_name, part) > 0)) {
            memcpy(part, entry->d_name, length + 1);
            found = true;
        }
    }
    if (folder)
        closedir(folder);
    return found;
}

static bool find_beside(const char *neighbour, span name, char path[PATH_SIZE])
{
    const char *slash = strrchr(neighbour, '/');
    size_t length = slash && !is_slash(name.text[0]) ? (size_t)(slash - neighbour) + 1 : 0;
    if (length + name.length >= PATH_SIZE)
        return false;
    memcpy(path, neighbour, length);
    struct stat facts;
    char *part = path + length;
    for (size_t k = 0; k <= name.length; k++) {
        if (k < name.length && !is_slash(name.text[k])) {
            path[length++] = name.text[k];
            continue;
        }
        path[length] = '\0';
        if (*part && stat(path, &facts) != 0 && !match_case(path, part))
            return false;
        if (k < name.length)
            path[length++] = '/';
        part = path + length;
    }
    return strcmp(path, "-") != 0 && stat(path, &facts) == 0 && S_ISREG(facts.st_mode);
}

bool path_find(span name, const char *including, const char *main, char path[PATH_SIZE])
{
    size_t folders = name.length;
    while (folders > 0 && !is_slash(name.text[folders - 1]))
        folders--;
    if (folders == name.length)
        return false;
    return find_beside(including, name, path) || find_beside(main, name, path) ||
           find_beside("", name, path) ||
           (folders > 0 && find_beside(including, span_after(name, folders), path));
}
