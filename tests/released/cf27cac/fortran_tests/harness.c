/* Drives the library through dlopen: the UMAT under each name, and CalculiX's native entry. */
#include "check.h"

static void shear_bursts_as_the_closed_form_says(const char *name) {
    struct point point = virgin();
    point.dstran[3] = 1e-7;
    double before = 0;
    for (int i = 0; i < 20000 && point.statev[1] == 0; i++) {
        before = sqrt(3) * point.stress[3];
        call(symbol(name), &point);
    }
    NEAR(before, 148.154, 1e-3);
    NEAR(before - sqrt(3) * point.stress[3], 46.154, 1e-3);
    NEAR(point.statev[0], 2e-4, 1e-3);
}

/* Point 2 of element 2, with two points an element. */
enum { AT = 3 * 16 };

struct model {
    double start[4 * 16], end[4 * 16], stress[6], stiff[21], pnewdt;
    int32_t icmd, ielas;
};

static void native(struct model *m, double q) {
    __typeof__(MISES) *entry = symbol("MISES");
    double strain[6] = {[3] = shear_strain_for(q) / 2}, zero[9] = {0}, *z = zero;
    int32_t two = 2, kode = -105, nstate = 16, none = 0;
    m->pnewdt = -1;
    entry("@TDP_MISES", &two, &two, &kode, PAPER, strain, z, z, z, z, z, z, &none, z, z, z, z,
          &m->icmd, &m->ielas, &two, &nstate, m->start, m->end, m->stress, m->stiff, &none, z, z,
          &m->pnewdt, &none);
    CHECK(m->pnewdt == -1);
}

static int burst(const struct model *m) { return m->end[AT + 1] > 0; }

static void only_the_first_call_of_an_increment_is_elastic(void) {
    struct model m = {0};
    for (int increment = 1; increment <= 3; increment++) {
        native(&m, 150 * increment);
        CHECK(!burst(&m));
        NEAR(m.stiff[9], MU, 1e-14);
        native(&m, 150 * increment);
        CHECK(burst(&m));
        CHECK(m.end[AT + 3] == increment);
        m.ielas = 1;
        native(&m, 150 * increment);
        CHECK(!burst(&m));
        m.ielas = 0;
        native(&m, 150 * increment);
        memcpy(m.start, m.end, sizeof m.start);
    }
    for (int i = 0; i < AT; i++) CHECK(m.end[i] == 0);

    struct model explicit = {.icmd = 3};
    native(&explicit, 150);
    CHECK(burst(&explicit));
}

/* In shear the plastic tangent is the same at every strain. */
static int tangent_is_exact(const struct model *m) {
    return fabs(m->stiff[9] - MU * 10000 / (3 * MU + 10000)) < 1e-6;
}

static void only_a_cycle_is_rescued(void) {
    struct model spreading = {0}, cycling = {0};
    native(&spreading, 100);
    for (int call = 2; call <= 500; call++) {
        native(&spreading, 300 + 100 * sin(call * call));
        CHECK(tangent_is_exact(&spreading));
    }
    for (int call = 1; call <= 169; call++) native(&cycling, 200 + 50 * (call % 3));
    CHECK(!tangent_is_exact(&cycling));
    NEAR(sqrt(3) * cycling.stress[3], 100 + 10000 * 150 / (3 * MU + 10000), 1e-12);

    memcpy(cycling.start, cycling.end, sizeof cycling.start);
    native(&cycling, 400);
    native(&cycling, 400);
    CHECK(tangent_is_exact(&cycling));
}

int main(void) {
    const char *names[] = {"umat_", "umat", "UMAT", "tdp_umat"};
    for (int i = 0; i < 4; i++) shear_bursts_as_the_closed_form_says(names[i]);
    only_the_first_call_of_an_increment_is_elastic();
    only_a_cycle_is_rescued();
    return 0;
}
