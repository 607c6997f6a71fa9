// Compiles only if api.h agrees with GLPK's own header.
#include <stddef.h>

#include <glpk.h>

#define PDSP_REAL_HEADER
#include "../api.h"

#define X(result, name, ...) .name = glp_##name,
glpk_api api = {GLPK_FUNCTIONS(X)};
#undef X

#define X(name, value) _Static_assert(GLP_##name == value, #name);
GLPK_CONSTANTS(X)

#define SAME(block, field) \
  _Static_assert(offsetof(glp_##block, field) == offsetof(glpk_##block, field) && \
                     sizeof(((glp_##block *)0)->field) == sizeof(((glpk_##block *)0)->field), #field);

_Static_assert(sizeof(glpk_smcp) >= sizeof(glp_smcp) && sizeof(glpk_iocp) >= sizeof(glp_iocp), "padding");
SAME(smcp, msg_lev) SAME(smcp, meth) SAME(smcp, r_test) SAME(smcp, out_frq) SAME(smcp, out_dly)
SAME(iocp, msg_lev) SAME(iocp, tol_int) SAME(iocp, tol_obj) SAME(iocp, out_dly) SAME(iocp, cb_func)
SAME(iocp, cb_info) SAME(iocp, cb_size) SAME(iocp, pp_tech) SAME(iocp, fp_heur) SAME(iocp, ps_heur)
SAME(iocp, sr_heur) SAME(iocp, flip)
