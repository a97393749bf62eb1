#include "common.h"

uint32_t secret[4] = {0x01234567, 0x89ABCDEF, 0xFEDCBA98, 0x76543210};

static uint32_t stir(uint32_t v) { return (v << 4 ^ v >> 5) + v; }

ucell bench(void)
{
    uint32_t v0 = 0, v1 = 0;
    for (uint32_t block = 0; block < 40000; block++) {
        uint32_t sum = 0;
        v1 ^= block;
        for (int cycle = 0; cycle < 32; cycle++) {
            v0 += stir(v1) ^ (sum + secret[sum & 3]);
            sum += 0x9E3779B9;
            v1 += stir(v0) ^ (sum + secret[sum >> 11 & 3]);
        }
    }
    return mix(v0, v1);
}
