#include "common.h"

enum { ONE = 4096, PATIENCE = 200 };

static cell times(cell a, cell b) { return a * b / ONE; }

static cell orbit(cell c_re, cell c_im)
{
    cell re = 0, im = 0;
    for (cell i = 0; i < PATIENCE; i++) {
        if (times(re, re) + times(im, im) > 4 * ONE)
            return i;
        cell next = times(re, re) - times(im, im) + c_re;
        im = times(2 * re, im) + c_im;
        re = next;
    }
    return PATIENCE;
}

ucell bench(void)
{
    ucell sum = 0;
    for (cell im = -ONE; im < ONE; im += 64)
        for (cell re = -2 * ONE; re < ONE / 2; re += 32)
            sum = mix(sum, orbit(re, im));
    return sum;
}
