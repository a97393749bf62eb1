#include "common.h"

enum { ELEMENTS = 6000 };
cell list[ELEMENTS];

ucell bench(void)
{
    cell seed = 74755;
    for (cell i = 0; i < ELEMENTS; i++)
        list[i] = seed = (seed * 1309 + 13849) & 65535;
    for (cell pass = 1; pass < ELEMENTS; pass++)
        for (cell i = 0; i < ELEMENTS - pass; i++)
            if (list[i + 1] > list[i]) {
                cell first = list[i];
                list[i] = list[i + 1];
                list[i + 1] = first;
            }
    for (cell i = 0; i < ELEMENTS - 1; i++)
        if (list[i + 1] > list[i])
            return 0;
    ucell sum = 0;
    for (cell i = 0; i < ELEMENTS; i++)
        sum = mix(sum, list[i]);
    return sum;
}
