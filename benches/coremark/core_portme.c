/* The run is timed from outside, and its result is the final CRC that CoreMark would print. */
#include <stdarg.h>

#include "coremark.h"

/* The seeds of a performance run; the fourth is the number of iterations, as in main.fs. */
volatile ee_s32 seed1_volatile, seed2_volatile, seed3_volatile = 0x66, seed4_volatile = 200, seed5_volatile;
ee_u32 default_num_contexts = 1;
static unsigned long final_crc;

void start_time(void) {}
void stop_time(void) {}
CORE_TICKS get_time(void) { return 0; }
secs_ret time_in_secs(CORE_TICKS ticks) { return ticks; }
void portable_init(core_portable *port, int *argc, char *argv[]) {}
void portable_fini(core_portable *port) {}

int ee_printf(const char *format, ...)
{
    if (__builtin_memcmp(format, "[%d]crcfinal", 12) == 0) {
        va_list arguments;
        va_start(arguments, format);
        va_arg(arguments, int);
        final_crc = va_arg(arguments, int);
        va_end(arguments);
    }
    return 0;
}

int main(void);

unsigned long bench(void)
{
    main();
    return final_crc;
}
