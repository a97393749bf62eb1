#include "common.h"

enum { WIDTH = 64, HEIGHT = 48, AREA = WIDTH * HEIGHT };
static unsigned char grid_a[AREA], grid_b[AREA], *world = grid_a, *future = grid_b;

static cell wrap(cell n, cell limit) { return n < 0 ? n + limit : n == limit ? 0 : n; }
static cell place(cell x, cell y) { return wrap(y, HEIGHT) * WIDTH + wrap(x, WIDTH); }
static cell alive(cell x, cell y) { return world[place(x, y)]; }
static cell row(cell x, cell y) { return alive(x - 1, y) + alive(x, y) + alive(x + 1, y); }

static cell fate(cell x, cell y)
{
    cell block = row(x, y - 1) + row(x, y) + row(x, y + 1);
    return block == 3 ? 1 : block == 4 ? alive(x, y) : 0;
}

static void generation(void)
{
    for (cell y = 0; y < HEIGHT; y++)
        for (cell x = 0; x < WIDTH; x++)
            future[place(x, y)] = fate(x, y);
    unsigned char *past = world;
    world = future;
    future = past;
}

ucell bench(void)
{
    for (cell i = 0; i < AREA; i++)
        world[i] = random15() & 1;
    for (int i = 0; i < 120; i++)
        generation();
    ucell sum = 0;
    for (cell i = 0; i < AREA; i++)
        sum = mix(sum, world[i]);
    return sum;
}
