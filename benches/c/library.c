/* What gcc may call in a freestanding program. It does the common cases in line. */
#include <stddef.h>
#include <stdint.h>

void *memset(void *to, int byte, size_t count)
{
    unsigned char *bytes = to;
    for (; count >= 256; count -= 256, bytes += 256)
        __builtin_memset(bytes, byte, 256);
    for (volatile unsigned char *rest = bytes; count--;)
        *rest++ = byte;
    return to;
}

void *memcpy(void *to, const void *from, size_t count)
{
    unsigned char *bytes = to;
    const unsigned char *source = from;
    for (; count >= 256; count -= 256, bytes += 256, source += 256)
        __builtin_memcpy(bytes, source, 256);
    for (volatile unsigned char *rest = bytes; count--;)
        *rest++ = *source++;
    return to;
}

int memcmp(const void *first, const void *second, size_t count)
{
    for (const unsigned char *a = first, *b = second; count--; a++, b++)
        if (*a != *b)
            return *a - *b;
    return 0;
}

#ifndef __s390x__
/* Debian has no 31-bit libgcc. The twins' divisors fit in 32 bits, so DLR does the work. */
uint64_t __umoddi3(uint64_t dividend, uint64_t divisor)
{
    uint32_t high = dividend >> 32, by = divisor;
    uint64_t pair = (uint64_t)(high < by ? high : high % by) << 32 | (uint32_t)dividend;
    __asm__("dlr %0,%1" : "+d"(pair) : "d"(by));
    return pair >> 32;
}
#endif
