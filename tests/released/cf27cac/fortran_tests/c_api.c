/* The plain C interface, as a linked program uses it. */
#include "check.h"

static void one_point(const tdp_material *material) {
    double old_stress[1] = {0}, old_state[TDP_STATE_SIZE], stress[1], state[TDP_STATE_SIZE], tangent[1];
    double strain[1] = {1e-3};
    CHECK(tdp_state_init(material, NULL, old_state) == TDP_OK);
    CHECK(tdp_update(material, TDP_TRUSS, strain, old_stress, old_state, stress, state, tangent) == TDP_OK);
    NEAR(state[0], 100.0 / 210000, 1e-12);
    NEAR(stress[0], 100 + 10000 * state[0], 1e-12);
    NEAR(tangent[0], 200000.0 * 10000 / 210000, 1e-12);
    CHECK(old_stress[0] == 0 && old_state[0] == 0);
    CHECK(tdp_elastic_stiffness(material, TDP_TRUSS, tangent) == TDP_OK && tangent[0] == 200000);

    CHECK(tdp_update(material, 42, strain, stress, state, stress, state, NULL) == TDP_BAD_STRESS_STATE);
    CHECK(tdp_update(NULL, TDP_TRUSS, strain, stress, state, stress, state, NULL) == TDP_NULL_POINTER);
    CHECK(tdp_update(material, TDP_TRUSS, NULL, stress, state, stress, state, NULL) == TDP_NULL_POINTER);
}

static void batch_with_one_bad_point(const tdp_material *material, int32_t layout) {
    enum { POINTS = 37, BAD = 13 };
    double *strain = calloc(POINTS * 2, 8), *stress = calloc(POINTS * 2, 8);
    double *state = calloc(POINTS * TDP_STATE_SIZE, 8), *tangent = malloc(POINTS * 4 * 8);
    int32_t *statuses = malloc(POINTS * 4);
    const int step = layout == TDP_BY_POINT ? 2 : 1;
    for (int i = 0; i < POINTS; i++) strain[i * step] = i == BAD ? NAN : i * 5e-5;
    CHECK(tdp_update_batch(material, TDP_PLANE_BEAM, layout, POINTS, strain, stress, state, stress,
                           state, tangent, statuses, 0) == TDP_BAD_STRAIN);
    for (int i = 0; i < POINTS; i++) {
        const double trial = i == BAD ? 0 : 10.0 * i;
        CHECK(statuses[i] == (i == BAD ? TDP_BAD_STRAIN : TDP_OK));
        NEAR(stress[i * step], trial < 148.154 ? trial : 100 + (trial - 100) / 21, 1e-12);
    }
    CHECK(tdp_update_batch(material, TDP_PLANE_BEAM, layout, (size_t)-1, strain, stress, state,
                           stress, state, NULL, NULL, 1) == TDP_BAD_ARGUMENT);
    free(strain), free(stress), free(state), free(tangent), free(statuses);
}

static void a_field_needs_its_draw(void) {
    double constants[] = {200000, 0.3, 100, 0, 2e-4, 11, 0.5, 1, 7}, position[3] = {1, 2, 3};
    double strain[1] = {1e-6}, stress[1] = {0}, state[TDP_STATE_SIZE] = {0};
    tdp_material *material;
    CHECK(tdp_material_new(constants, 9, &material, NULL, 0) == TDP_OK);
    CHECK(tdp_update(material, TDP_TRUSS, strain, stress, state, stress, state, NULL) == TDP_THRESHOLD_NOT_DRAWN);
    CHECK(tdp_state_init(material, position, state) == TDP_OK && state[2] > 1e-4 && state[2] < 3e-4);
    CHECK(tdp_update(material, TDP_TRUSS, strain, stress, state, stress, state, NULL) == TDP_OK);
    tdp_material_free(material);
}

int main(void) {
    tdp_material *material;
    char message[256], short_message[9];
    const double bad[] = {200000, 0.75, 100, 10000, 2e-4};
    CHECK(tdp_material_new(bad, 5, &material, message, sizeof message) == TDP_BAD_CONSTANT);
    CHECK(!material && strstr(message, "Poisson") && strstr(message, "0.75"));
    tdp_material_new(bad, 5, &material, short_message, sizeof short_message);
    CHECK(!strcmp(short_message, "constant"));
    CHECK(strstr(tdp_status_message(TDP_BAD_STRAIN), "strain") && strchr(tdp_version(), '.'));

    CHECK(tdp_material_new(PAPER, 5, &material, message, sizeof message) == TDP_OK && !message[0]);
    one_point(material);
    batch_with_one_bad_point(material, TDP_BY_COMPONENT);
    batch_with_one_bad_point(material, TDP_BY_POINT);
    tdp_material_free(material);
    tdp_material_free(NULL);
    a_field_needs_its_draw();
    return 0;
}
