/* A code that has routines with the aliases' names must still link, and reach tdp_umat. */
#define TDP_NO_ALIASES
#include "check.h"

int umat_(void) { return 1; }
int umat(void) { return 2; }
int vumat_(void) { return 3; }

int main(void) {
    struct point point = virgin();
    point.dstran[3] = shear_strain_for(100);
    call(tdp_umat, &point);
    NEAR(point.stress[3], 100 / sqrt(3), 1e-14);
    CHECK(umat_() + umat() + vumat_() == 6);
    return 0;
}
