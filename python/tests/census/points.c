/* Calls a UMAT at every point of a mesh. Arrays have a row for each point. */
#define TDP_NO_ALIASES
#include "tdp.h"

/* Returns the least PNEWDT. `sizes` are NDI, NSHR, NTENS, NSTATV and NPROPS. */
double call_each(__typeof__(tdp_umat) *umat, int32_t points, const int32_t *sizes,
                 const double *props, const double *dstran, const double *dfgrd0,
                 const double *dfgrd1, double *stress, double *statev, double *ddsdde) {
    const double identity[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    double unused[9] = {0}, *u = unused, pnewdt = 1;
    const int32_t one = 1;
    const size_t n = sizes[2];
    for (int32_t element = 1; element <= points; element++) {
        const size_t k = element - 1;
        umat(stress + k * n, statev + k * sizes[3], ddsdde + k * n * n, u, u, u, u, u, u, u, u,
             dstran + k * n, u, u, u, u, u, u, "TDP", sizes, sizes + 1, sizes + 2, sizes + 3, props,
             sizes + 4, u, identity, &pnewdt, u, dfgrd0 ? dfgrd0 + 9 * k : identity,
             dfgrd1 ? dfgrd1 + 9 * k : identity, &element, &one, &one, &one, &one, &one);
    }
    return pnewdt;
}
