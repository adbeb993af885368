/* Back stresses and the logarithmic strain through the C interface, against their closed forms. */
#include "check.h"

static void a_back_stress(void) {
    const double constants[] = {200000, 0.3, 100, 0, 2e-4, 5, 1, 50000, 500};
    double strain = 4e-3, stress = 0, unused = 0;
    tdp_material *material;
    CHECK(tdp_material_new(constants, 9, &material, NULL, 0) == TDP_OK);
    CHECK(tdp_material_state_size(material) == 22 && tdp_material_state_size(NULL) == 0);
    double *state = malloc(22 * sizeof *state), *next = malloc(22 * sizeof *next);
    CHECK(tdp_state_init(material, NULL, state) == TDP_OK);
    CHECK(tdp_update(material, TDP_TRUSS, &strain, &stress, state, &stress, next, NULL) == TDP_OK);
    NEAR(stress, 200 - 100 * exp(-500 * next[0]), 1e-12);
    NEAR(next[0], strain - stress / 200000, 1e-12);
    NEAR(1.5 * next[16], stress - 100, 1e-12);
    CHECK(next[12] == 0 && next[15] == 0);
    const double identity[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    CHECK(tdp_deform(material, TDP_TRUSS, TDP_CAUCHY, identity, identity, state, &unused, next, NULL) == TDP_UNSUPPORTED);
    free(state), free(next);
    tdp_material_free(material);
}

static void a_stretch_and_a_quarter_turn(void) {
    const double constants[] = {200000, 0.3, 100, 10000, 2e-4, 31}, p = 0.4, kirchhoff = 4100;
    const double along = exp(kirchhoff / 200000 + p), across = exp(-0.3 * kirchhoff / 200000 - p / 2);
    const double old[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, new[9] = {0, along, 0, -across, 0, 0, 0, 0, across};
    double stress[6] = {0}, state[TDP_STATE_SIZE] = {0}, next[TDP_STATE_SIZE], tangent[36];
    tdp_material *material;
    CHECK(tdp_material_new(constants, 6, &material, NULL, 0) == TDP_OK);
    CHECK(tdp_deform(material, TDP_SOLID, TDP_CAUCHY, old, new, state, stress, next, tangent) == TDP_OK);
    NEAR(stress[1], kirchhoff / (along * across * across), 1e-11);
    NEAR(next[0], p, 1e-12);
    CHECK(tdp_deform(material, TDP_SOLID, TDP_PIOLA, old, new, state, stress, next, NULL) == TDP_OK);
    NEAR(stress[0], kirchhoff / (along * along), 1e-11);
    CHECK(tdp_deform(material, TDP_SOLID, 2, old, new, state, stress, next, NULL) == TDP_BAD_ARGUMENT);
    CHECK(tdp_deform(material, TDP_SOLID, TDP_PIOLA, old, state, state, stress, next, tangent) == TDP_BAD_STRAIN);
    CHECK(isnan(tangent[0]) && next[0] == 0 && stress[0] > 0);
    CHECK(tdp_update(material, TDP_SOLID, old, stress, state, stress, next, NULL) == TDP_UNSUPPORTED);
    tdp_material_free(material);
}

int main(void) {
    a_back_stress();
    a_stretch_and_a_quarter_turn();
    return 0;
}
