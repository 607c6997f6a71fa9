// Compiles only if api.h agrees with HiGHS's own header.
#include <stddef.h>

#include <interfaces/highs_c_api.h>

#define PDSP_REAL_HEADER
#include "../api.h"

#define X(result, name, ...) .name = Highs_##name,
highs_api api = {HIGHS_FUNCTIONS(X) HIGHS_OTHER_FUNCTIONS(X)};
#undef X

// The header's constants are variables, which a static assertion cannot read.
// A compiler does fold them in an initialiser, where dividing by zero is an error.
#define X(name, value) int check##name = 1 / (kHighs##name == value);
HIGHS_CONSTANTS(X)

_Static_assert(offsetof(HighsCallbackDataIn, user_interrupt) == 0, "user_interrupt comes first");
_Static_assert(sizeof(((HighsCallbackDataIn *)0)->user_interrupt) == sizeof(int), "user_interrupt is an int");
_Static_assert(sizeof(((HighsCallbackDataOut *)0)->mip_node_count) == sizeof(int64_t), "the node count has 64 bits");
