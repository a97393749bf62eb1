/* What the C twins share. Each defines bench(), which gives what its Forth twin prints. */
#include <stddef.h>
#include <stdint.h>

typedef long cell;
typedef unsigned long ucell;

#define memcmp __builtin_memcmp
#define memcpy __builtin_memcpy
#define memset __builtin_memset

static inline cell random15(void)
{
    static ucell seed = 1;
    seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF;
    return seed >> 16;
}

static inline ucell mix(ucell sum, ucell x) { return (sum * 31 + x) & 0xFFFFFF; }
