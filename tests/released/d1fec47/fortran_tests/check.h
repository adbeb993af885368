/* What the C programs share: assertions, the library opened as CalculiX opens it, and a UMAT call. */
#ifndef CHECK_H
#define CHECK_H

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tdp.h"

#define CHECK(condition)                                                     \
    do {                                                                     \
        if (!(condition)) {                                                  \
            printf("%s:%d: failed: %s\n", __FILE__, __LINE__, #condition);   \
            exit(1);                                                         \
        }                                                                    \
    } while (0)

#define NEAR(value, expected, relative) CHECK(fabs((value) - (expected)) <= (relative) * fabs(expected))

typedef __typeof__(tdp_umat) umat_entry;

static const double PAPER[5] = {200000, 0.3, 100, 10000, 2e-4};
static const double MU = 200000 / 2.6;

/* The shear strain at which the paper's material reaches q in one elastic step. */
static inline double shear_strain_for(double q) { return q / (sqrt(3) * MU); }

static inline void *symbol(const char *name) {
    static void *library;
    if (!library) library = dlopen("libTDP.so", RTLD_NOW);
    if (!library) puts(dlerror());
    CHECK(library);
    void *address = dlsym(library, name);
    CHECK(address);
    return address;
}

struct point {
    double stress[6], statev[16], ddsdde[36], sse, spd, dstran[6], props[21], pnewdt;
    int32_t ndi, nshr, ntens, nstatv, nprops;
};

static inline struct point virgin(void) {
    struct point point = {.ndi = 3, .nshr = 3, .ntens = 6, .nstatv = 16, .nprops = 5, .pnewdt = 1e36};
    memcpy(point.props, PAPER, sizeof PAPER);
    return point;
}

static inline void call(umat_entry *umat, struct point *p) {
    double unused[9] = {0}, identity[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, *u = unused;
    int32_t one = 1;
    umat(p->stress, p->statev, p->ddsdde, &p->sse, &p->spd, u, u, u, u, u, u, p->dstran, u, u, u, u,
         u, u, "TDP", &p->ndi, &p->nshr, &p->ntens, &p->nstatv, p->props, &p->nprops, u, identity,
         &p->pnewdt, u, identity, identity, &one, &one, &one, &one, &one, &one);
}

#endif
