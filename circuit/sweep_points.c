#include "circuit/sweep_points.h"

#include <math.h>

static double width_of(const sweep_points *s)
{
    return s->scale == BY_DECADES ? log10(s->last / s->first) : log2(s->last / s->first);
}

double sweep_points_steps(const sweep_points *s)
{
    if (s->first == s->last)
        return 0;
    /* The margin keeps a last point that rounding would lose. */
    return s->scale == LINEAR ? s->points - 1 : floor(s->points * width_of(s) + 1e-9);
}

double sweep_points_at(const sweep_points *s, double steps, int32_t index)
{
    if (index == 0 || s->scale == BY_OCTAVES)
        return s->first * exp2(index / s->points);
    if (index == steps)
        return s->last;
    return s->scale == LINEAR ? s->first + (s->last - s->first) * index / steps
                              : s->first * pow(10, width_of(s) * index / steps);
}

bool sweep_points_recognise(const double *hertz, int32_t count, sweep_points *s)
{
    for (sweep_scale scale = BY_DECADES; scale <= LINEAR; scale++) {
        *s = (sweep_points){scale, count, hertz[0], hertz[count - 1]};
        if (s->last < s->first || (scale != LINEAR && (s->first == 0 || s->first == s->last)))
            continue;
        if (scale != LINEAR)
            s->points = ceil((count - 1) / width_of(s) - 1e-6);
        int32_t matched = 0;
        if (s->points >= 1 && sweep_points_steps(s) == count - 1)
            while (matched < count && sweep_points_at(s, count - 1, matched) == hertz[matched])
                matched++;
        if (matched == count)
            return true;
    }
    return false;
}
