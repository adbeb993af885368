/* Replays each host's manner of calling. Arrays are on the heap at their exact size, so that
 * valgrind sees any access beyond them, and unused arguments point at nothing. */
#include "check.h"

struct host {
    const char *name;
    size_t integer_size;
    double pnewdt;
    int hidden_length, energies_unset, is_code_aster;
    double drot[9];
};

#define IDENTITY {1, 0, 0, 0, 1, 0, 0, 0, 1}
static const struct host HOSTS[] = {
    {"Abaqus/Standard", 4, 1e36, 1, 0, 0, IDENTITY},
    {"CalculiX", 4, -1, 1, 1, 0, IDENTITY},
    {"Elmer", 4, 0, 1, 0, 0, {NAN, NAN, 7, 0, 1e300, 0, 0, 0, 0}},
    {"code_aster", 8, 1, 1, 0, 1, {0.6, 0.8, 0, -0.8, 0.6, 0, 0, 0, 1}},
    {"MOOSE", 4, 1.7976931348623157e308, 0, 0, 0, {0}},
};

static void *blocks[32];
static int block_count;

static void *heap(const void *values, size_t size) {
    void *block = blocks[block_count++] = malloc(size);
    CHECK(block);
    return values ? memcpy(block, values, size) : block;
}

static void *integer(const struct host *host, int64_t wide) {
    int32_t narrow = (int32_t)wide;
    return heap(host->integer_size == 8 ? (void *)&wide : (void *)&narrow, host->integer_size);
}

static void replay(const struct host *host, int ndi, int nshr) {
    const int n = ndi + nshr, nprops = 5 + host->is_code_aster;
    const double zeros[13] = {0}, constants[6] = {200000, 0.3, 100, 10000, 2e-4, 21};
    const size_t real = sizeof(double);
    double *stress = heap(zeros, n * real), *statev = heap(zeros, 13 * real);
    double *dstran = heap(zeros, n * real), *ddsdde = heap(NULL, n * n * real);
    double *sse = heap(host->energies_unset ? NULL : zeros, real);
    double *spd = heap(host->energies_unset ? NULL : zeros, real);
    double *props = heap(constants, nprops * real), *drot = heap(host->drot, 9 * real);
    double *pnewdt = heap(&host->pnewdt, real);
    void *sizes[] = {integer(host, ndi), integer(host, nshr), integer(host, n), integer(host, 13)};
    void *count = integer(host, nprops), *one = integer(host, 1), *x = (void *)0x10;
    void (*umat)() = symbol("umat_");
    typedef void *P;
#define TYPES P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P
#define ARGUMENTS                                                                               \
    stress, statev, ddsdde, sse, spd, x, x, x, x, x, x, dstran, x, x, x, x, x, x, x, sizes[0],  \
        sizes[1], sizes[2], sizes[3], props, count, x, drot, pnewdt, x, x, x, one, one, x, x, x, x

    /* A burst in shear, then the zero increment with which several hosts ask for the tangent. */
    const double dp = 100 / (3 * MU + 10000);
    for (int step = 0; step < 2; step++) {
        const double before = stress[ndi];
        dstran[ndi] = step == 0 ? shear_strain_for(200) : 0;
        if (host->hidden_length) ((void (*)(TYPES, size_t))umat)(ARGUMENTS, 80);
        else ((void (*)(TYPES))umat)(ARGUMENTS);
        NEAR(sqrt(3) * stress[ndi], 100 + 10000 * dp, 1e-12);
        NEAR(statev[0], dp, 1e-12);
        NEAR(statev[7], sqrt(3) * dp, 1e-12);
        NEAR(*sse, stress[ndi] * stress[ndi] / (2 * MU), 1e-12);
        NEAR(*sse + *spd, stress[ndi] * shear_strain_for(200) / 2, 1e-12);
        CHECK(*pnewdt == host->pnewdt);
        if (step == 1) {
            CHECK(stress[ndi] == before && statev[1] == (host->is_code_aster ? statev[0] : 0));
            NEAR(ddsdde[ndi * n + ndi], MU, 1e-14);
        }
    }

    /* In that call code_aster scales the shears by sqrt(2), here to beyond the upper surface. */
    if (host->is_code_aster) {
        const double scaled = stress[ndi] = sqrt(2) * 140 / sqrt(3);
        const double *kept = heap(statev, 13 * real);
        ((void (*)(TYPES, size_t))umat)(ARGUMENTS, 80);
        CHECK(stress[ndi] == scaled && !memcmp(statev, kept, 13 * real));
        NEAR(ddsdde[ndi * n + ndi], MU, 1e-14);
    }

    dstran[0] = NAN;
    ((void (*)(TYPES))umat)(ARGUMENTS);
    CHECK(*pnewdt > 0 && *pnewdt < 1 && isnan(ddsdde[n * n - 1]));
    while (block_count) free(blocks[--block_count]);
}

int main(void) {
    const int shapes[][2] = {{3, 3}, {3, 1}, {2, 1}, {1, 2}, {1, 1}};
    for (size_t host = 0; host < sizeof HOSTS / sizeof *HOSTS; host++) {
        puts(HOSTS[host].name);
        for (int i = 0; i < 5; i++) replay(&HOSTS[host], shapes[i][0], shapes[i][1]);
    }
    return 0;
}
