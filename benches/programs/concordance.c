#include "common.h"

enum { SIZE = 60000, SLOTS = 8192 };
static unsigned char text[SIZE];
static struct slot {
    const unsigned char *spelling;
    size_t length;
    cell uses;
} slots[SLOTS];

static ucell hash(const unsigned char *word, size_t length)
{
    ucell hash = 5381;
    for (size_t i = 0; i < length; i++)
        hash = hash * 33 ^ word[i];
    return hash;
}

static struct slot *lookup(const unsigned char *word, size_t length)
{
    for (ucell n = hash(word, length);; n++) {
        struct slot *slot = &slots[n % SLOTS];
        if (!slot->uses) {
            slot->spelling = word;
            slot->length = length;
            return slot;
        }
        if (slot->length == length && !memcmp(slot->spelling, word, length))
            return slot;
    }
}

static void tally(const unsigned char *next, const unsigned char *end)
{
    for (;;) {
        while (next < end && *next == ' ')
            next++;
        const unsigned char *word = next;
        while (next < end && *next != ' ')
            next++;
        if (next == word)
            return;
        lookup(word, next - word)->uses++;
    }
}

ucell bench(void)
{
    for (cell i = 0; i < SIZE; i++) {
        cell letter = random15() % 5;
        text[i] = letter ? letter + 'a' : ' ';
    }
    for (cell i = 0; i < 20; i++)
        tally(text + i, text + SIZE);
    ucell sum = 0;
    for (cell i = 0; i < SLOTS; i++)
        sum = mix(sum, slots[i].uses);
    return sum;
}
