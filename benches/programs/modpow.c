#include "common.h"

static uint32_t modulus;

static uint32_t multiply(uint32_t a, uint32_t b) { return (uint64_t)a * b % modulus; }

static uint32_t power(uint32_t base, uint32_t exponent)
{
    uint32_t result = 1;
    for (; exponent; exponent >>= 1) {
        if (exponent & 1)
            result = multiply(result, base);
        base = multiply(base, base);
    }
    return result;
}

ucell bench(void)
{
    uint64_t total = 0;
    for (modulus = 2000000001; modulus < 2000240001; modulus += 2)
        if (power(2, modulus - 1) == 1)
            total += modulus;
    return total % 16777213;
}
