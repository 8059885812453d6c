/* What every test includes: cmocka, and assertions on statuses and numbers. */
#ifndef TESTS_HARNESS_H
#define TESTS_HARNESS_H

#include <complex.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>
#include <cotree.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* A test function. */
#define TEST(name) static void name(void **state __attribute__((unused)))

/* Fails the test. Unlike cmocka's own, static analysis knows that it does not return. */
_Noreturn void harness_fail(const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#define require(condition, ...)                                                                    \
    ((condition) ? (void)0 : harness_fail(__FILE__, __LINE__, __VA_ARGS__))

#define assert_status(call, expected)                                                              \
    do {                                                                                           \
        const cotree_status got_status = (call);                                                   \
        require(got_status == (expected), "%s gave status %d: %s", #call, (int)got_status,         \
                cotree_last_error());                                                              \
    } while (0)

#define assert_ok(call) assert_status(call, COTREE_OK)

#define assert_contains(text, part)                                                                \
    require(strstr((text), (part)), "\"%s\" is not in:\n%s", (part), (text))

/* |got - want| <= bound, for real or complex numbers. */
#define assert_near(got, want, bound)                                                              \
    do {                                                                                           \
        const double complex got_number = (got), want_number = (want);                             \
        require(cabs(got_number - want_number) <= (bound), "%s is %.17g%+.17gj, not %.17g%+.17gj", \
                #got, creal(got_number), cimag(got_number), creal(want_number),                    \
                cimag(want_number));                                                               \
    } while (0)

/* Runs `job` again and again, failing its first allocation, then its second, and so on until none
 * is left. Each of those runs must end in COTREE_NO_MEMORY, and the last in `expected`. The job
 * frees what it makes; the sanitizer build finds any leak. */
void assert_survives_each_allocation_failure(cotree_status (*job)(void *), void *context,
                                             cotree_status expected);

#endif
