#include "common.h"

enum { SIZE = 8190 };
unsigned char flags[SIZE];

static cell primes(void)
{
    cell count = 0, step = 3;
    memset(flags, 1, SIZE);
    for (cell i = 0; i < SIZE; i++, step += 2)
        if (flags[i]) {
            for (cell k = i + step; k < SIZE; k += step)
                flags[k] = 0;
            count++;
        }
    return count;
}

ucell bench(void)
{
    cell count = 0;
    for (int round = 0; round < 1000; round++)
        count = primes();
    return count;
}
