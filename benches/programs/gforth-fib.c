#include "common.h"

static cell fib(cell n) { return n < 2 ? 1 : fib(n - 1) + fib(n - 2); }

ucell bench(void) { return fib(34); }
