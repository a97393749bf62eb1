#include "common.h"

enum { HALT, LOAD_N, LOAD_R, STORE_R, ADD_N, ADD_R, SUB_R, MUL_R, AND_N, SHR_N, JUMP, JUMP_0, JUMP_NEG };

unsigned char hailstones[] = {
    LOAD_R, 0, JUMP_0, 50, STORE_R, 1, SUB_R, 3, STORE_R, 0,
    LOAD_N, 1, SUB_R, 1, JUMP_NEG, 18, JUMP, 0,
    LOAD_R, 2, ADD_N, 1, STORE_R, 2,
    LOAD_R, 1, AND_N, 1, JUMP_0, 42,
    LOAD_N, 3, MUL_R, 1, ADD_R, 3, STORE_R, 1, JUMP, 10, HALT, 0,
    LOAD_R, 1, SHR_N, 1, STORE_R, 1, JUMP, 10,
    LOAD_R, 2, HALT, 0,
};
static cell registers[8];

static cell run(void)
{
    cell pc = 0, acc = 0;
    for (;;) {
        cell opcode = hailstones[pc++], operand = hailstones[pc++];
        switch (opcode) {
        case HALT: return acc;
        case LOAD_N: acc = operand; break;
        case LOAD_R: acc = registers[operand]; break;
        case STORE_R: registers[operand] = acc; break;
        case ADD_N: acc += operand; break;
        case ADD_R: acc += registers[operand]; break;
        case SUB_R: acc -= registers[operand]; break;
        case MUL_R: acc *= registers[operand]; break;
        case AND_N: acc &= operand; break;
        case SHR_N: acc = (ucell)acc >> operand; break;
        case JUMP: pc = operand; break;
        case JUMP_0: if (acc == 0) pc = operand; break;
        case JUMP_NEG: if (acc < 0) pc = operand; break;
        }
    }
}

ucell bench(void)
{
    registers[0] = 2000;
    registers[3] = 1;
    return run();
}
