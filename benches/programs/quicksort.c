#include "common.h"

enum { ITEMS = 20000 };
static cell items[ITEMS];

static void sort(cell *left, cell *right)
{
    if (left >= right)
        return;
    cell pivot = left[(right - left) / 2], *low = left, *high = right;
    do {
        while (*low < pivot)
            low++;
        while (*high > pivot)
            high--;
        if (low <= high) {
            cell first = *low;
            *low++ = *high;
            *high-- = first;
        }
    } while (low <= high);
    sort(left, high);
    sort(low, right);
}

ucell bench(void)
{
    ucell sum = 0;
    for (int round = 0; round < 10; round++) {
        for (cell i = 0; i < ITEMS; i++)
            items[i] = random15();
        sort(items, items + ITEMS - 1);
        for (cell i = 0; i < ITEMS; i++)
            sum = mix(sum, items[i]);
    }
    return sum;
}
