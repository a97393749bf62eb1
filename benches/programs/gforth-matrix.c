#include "common.h"

enum { N = 200 };
cell a[N][N], b[N][N], product[N][N];
static cell seed = 74755;

static void fill(cell matrix[N][N])
{
    for (cell row = 0; row < N; row++)
        for (cell column = 0; column < N; column++) {
            seed = (seed * 1309 + 13849) & 65535;
            matrix[row][column] = seed % 120 - 60;
        }
}

ucell bench(void)
{
    fill(a);
    fill(b);
    for (cell row = 0; row < N; row++)
        for (cell column = 0; column < N; column++) {
            cell sum = 0;
            for (cell k = 0; k < N; k++)
                sum += a[row][k] * b[k][column];
            product[row][column] = sum;
        }
    ucell sum = 0;
    for (cell row = 0; row < N; row++)
        for (cell column = 0; column < N; column++)
            sum = mix(sum, product[row][column]);
    return sum;
}
