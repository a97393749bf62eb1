#include "common.h"

enum { ITEMS = 8000 };
static cell items[ITEMS];

static int less(cell a, cell b) { return a < b; }
static int greater(cell a, cell b) { return a > b; }
static int by_low_byte(cell a, cell b) { return (a & 255) < (b & 255); }
static int (*const orders[])(cell, cell) = {less, greater, by_low_byte};
static int (*precedes)(cell, cell);

static void exchange(cell a, cell b)
{
    cell first = items[a];
    items[a] = items[b];
    items[b] = first;
}

static void sift(cell parent, cell size)
{
    for (cell child; (child = 2 * parent + 1) < size; parent = child) {
        if (child + 1 < size && precedes(items[child], items[child + 1]))
            child++;
        if (!precedes(items[parent], items[child]))
            break;
        exchange(parent, child);
    }
}

ucell bench(void)
{
    ucell sum = 0;
    for (int round = 0; round < 6; round++) {
        precedes = orders[round % 3];
        for (cell i = 0; i < ITEMS; i++)
            items[i] = random15();
        for (cell i = ITEMS / 2 - 1; i >= 0; i--)
            sift(i, ITEMS);
        for (cell i = ITEMS - 1; i >= 1; i--) {
            exchange(0, i);
            sift(0, i);
        }
        for (cell i = 0; i < ITEMS; i++)
            sum = mix(sum, items[i]);
    }
    return sum;
}
