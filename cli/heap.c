#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): glibc's switch for madvise()

#include "heap.h"

#include <stdint.h>
#include <stdlib.h>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    MAPPED_APART = 8 << 20, /* a larger block goes back to the system when it is freed */
    RESERVE = 128 << 20     /* address space only, until it is used */
};

void heap_prepare(void)
{
    mallopt(M_MMAP_THRESHOLD, MAPPED_APART);
    mallopt(M_TRIM_THRESHOLD, 2 * RESERVE);
    mallopt(M_TOP_PAD, RESERVE);
    char *before = sbrk(0);
    void *volatile block = malloc(MAPPED_APART / 2); /* makes the heap grow by the reserve */
    before -= (uintptr_t)before % (uintptr_t)sysconf(_SC_PAGESIZE);
    madvise(before, (size_t)((char *)sbrk(0) - before), MADV_HUGEPAGE);
    free(block);
}
#else
void heap_prepare(void)
{
}
#endif
