/* Fits EEMBC's CoreMark to the bare machine of the benchmarks. */
#pragma once
#include <stddef.h>
#include <stdint.h>

#define HAS_FLOAT 0
#define HAS_STDIO 0
#define HAS_PRINTF 0
#define MAIN_HAS_NOARGC 1
#define MAIN_HAS_NORETURN 0
#define MULTITHREAD 1
#define SEED_METHOD SEED_VOLATILE
#define MEM_METHOD MEM_STATIC
#define MEM_LOCATION "static"
#define COMPILER_VERSION "gcc"
#define COMPILER_FLAGS "-O2"
#define align_mem(address) ((void *)(((uintptr_t)(address) + 3) & ~(uintptr_t)3))

typedef uint8_t ee_u8;
typedef int16_t ee_s16;
typedef uint16_t ee_u16;
typedef int32_t ee_s32;
typedef uint32_t ee_u32, CORE_TICKS;
typedef uintptr_t ee_ptr_int;
typedef size_t ee_size_t;
typedef struct { ee_u8 unused; } core_portable;

extern ee_u32 default_num_contexts;
void portable_init(core_portable *port, int *argc, char *argv[]);
void portable_fini(core_portable *port);
int ee_printf(const char *format, ...);
