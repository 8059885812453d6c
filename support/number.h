/* Decimals to and from doubles, whatever the caller's locale. See also cotree_number_write(). */
#ifndef SUPPORT_NUMBER_H
#define SUPPORT_NUMBER_H

#include <cotree.h>

#define PI 3.14159265358979323846

/* strtod() with a decimal point. */
double number_from_decimal(const char *text, char **end);

#endif
