#include "common.h"

static cell tak(cell x, cell y, cell z)
{
    return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z;
}

ucell bench(void)
{
    cell sum = 0;
    for (cell x = 22; x < 25; x++)
        sum += tak(x, 16, 8);
    return sum;
}
