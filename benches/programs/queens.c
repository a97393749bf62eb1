#include "common.h"

static cell size, solutions;
static unsigned char column[16], rising[32], falling[32];

static int is_free(cell row, cell col)
{
    return !column[col] && !rising[row + col] && !falling[row - col + size];
}

static void mark(cell row, cell col, int taken)
{
    column[col] = rising[row + col] = falling[row - col + size] = taken;
}

static void try(cell row)
{
    if (row == size) {
        solutions++;
        return;
    }
    for (cell col = 0; col < size; col++)
        if (is_free(row, col)) {
            mark(row, col, 1);
            try(row + 1);
            mark(row, col, 0);
        }
}

ucell bench(void)
{
    ucell sum = 0;
    for (int round = 0; round < 2; round++)
        for (size = 4; size < 12; size++) {
            solutions = 0;
            try(0);
            sum = mix(sum, solutions);
        }
    return sum;
}
