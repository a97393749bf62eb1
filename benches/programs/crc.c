#include "common.h"

enum { SIZE = 16384 };
static uint32_t table[256];
static unsigned char data[SIZE];

static uint32_t crc32(const unsigned char *bytes, size_t length)
{
    uint32_t crc = 0xFFFFFFFF;
    for (size_t i = 0; i < length; i++)
        crc = table[(crc ^ bytes[i]) & 255] ^ crc >> 8;
    return ~crc;
}

ucell bench(void)
{
    for (uint32_t i = 0; i < 256; i++) {
        uint32_t entry = i;
        for (int bit = 0; bit < 8; bit++)
            entry = entry & 1 ? entry >> 1 ^ 0xEDB88320 : entry >> 1;
        table[i] = entry;
    }
    for (cell i = 0; i < SIZE; i++)
        data[i] = random15();
    ucell sum = 0;
    for (cell i = 0; i < 200; i++)
        sum = mix(sum, crc32(data + i, SIZE - i));
    return sum;
}
