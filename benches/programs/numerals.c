#include "common.h"

static ucell base;
static unsigned char picture[40], line[40];

static size_t spell(ucell number)
{
    unsigned char *end = picture + sizeof picture, *start = end;
    do {
        ucell digit = number % base;
        *--start = digit + (digit > 9 ? 'A' - 10 : '0');
        number /= base;
    } while (number);
    memcpy(line, start, end - start);
    return end - start;
}

static ucell value(ucell c)
{
    if (c - '0' < 10)
        return c - '0';
    c |= 0x20;
    return c - 'a' < 26 ? c - 'a' + 10 : 99;
}

static ucell parse(const unsigned char *text, size_t length)
{
    ucell number = 0;
    for (size_t i = 0; i < length && value(text[i]) < base; i++)
        number = number * base + value(text[i]);
    return number;
}

ucell bench(void)
{
    ucell sum = 0;
    for (base = 7; base < 17; base++)
        for (int i = 0; i < 10000; i++) {
            size_t length = spell(random15() * random15());
            sum = mix(sum, parse(line, length) + length);
        }
    return sum;
}
