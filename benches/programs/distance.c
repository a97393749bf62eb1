#include "common.h"

enum { SIZE = 400 };
static unsigned char first[SIZE], second[SIZE];
static cell cost[SIZE + 1];

static cell min(cell a, cell b) { return a < b ? a : b; }

static cell distance(const unsigned char *a, cell m, const unsigned char *b, cell n)
{
    for (cell j = 0; j <= n; j++)
        cost[j] = j;
    for (cell i = 0; i < m; i++) {
        cell diagonal = cost[0], letter = a[i];
        cost[0] = i + 1;
        for (cell j = 0; j < n; j++) {
            cell replace = diagonal + (b[j] != letter);
            diagonal = cost[j + 1];
            cost[j + 1] = min(min(replace, diagonal + 1), cost[j] + 1);
        }
    }
    return cost[n];
}

static void invent(unsigned char *text)
{
    for (cell i = 0; i < SIZE; i++)
        text[i] = (random15() & 3) + 'a';
}

ucell bench(void)
{
    ucell sum = 0;
    for (cell i = 0; i < 12; i++) {
        invent(first);
        invent(second);
        sum = mix(sum, distance(first, SIZE, second, SIZE - i));
    }
    return sum;
}
