#include "tests/harness/harness.h"

#include "support/memory.h"

void harness_fail(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    _fail(file, line);
    abort();
}

void assert_survives_each_allocation_failure(cotree_status (*job)(void *), void *context,
                                             cotree_status expected)
{
    for (int64_t allowed = 0;; allowed++) {
        error_set("no error");
        memory_fail_after(allowed);
        const cotree_status status = job(context);
        if (!memory_fail_after(-1)) {
            assert_status(status, expected);
            assert_true(allowed > 0);
            return;
        }
        require(status == COTREE_NO_MEMORY, "allocation %ld failed, and the status is %d: %s",
                (long)allowed, (int)status, cotree_last_error());
        assert_contains(cotree_last_error(), "memory");
    }
}
