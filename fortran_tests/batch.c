/* Batches give the bits of single points, on whichever vector instructions the processor has.
 * With an argument it updates the single points alone, so that an emulator can trace the difference. */
#include "check.h"

enum { POINTS = 67, N = 6, STATE = TDP_STATE_SIZE, STEPS = 4 };

#define AT(array, width, i, j) array[layout == TDP_BY_POINT ? (i) * (width) + (j) : (j) * POINTS + (i)]
#define SAME(a, b) CHECK(!memcmp(&(a), &(b), sizeof(double)))

static double next_strain(void) {
    static uint64_t seed = 1;
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return 1e-3 * ((double)(seed >> 11) / 9007199254740992.0 - 0.5);
}

static void compare(const double *constants, size_t count, int32_t layout, int batches) {
    struct { double strain[N], stress[N], state[STATE], tangent[N * N]; } single[POINTS], *p;
    double strain[POINTS * N], stress[POINTS * N] = {0}, state[POINTS * STATE] = {0}, tangent[POINTS * N * N];
    int bursts = 0;
    tdp_material *material;
    memset(single, 0, sizeof single);
    CHECK(tdp_material_new(constants, count, &material, NULL, 0) == TDP_OK);
    for (int step = 0; step < STEPS; step++) {
        for (int i = 0; i < POINTS; i++) {
            p = &single[i];
            for (int j = 0; j < N; j++) AT(strain, N, i, j) = p->strain[j] = next_strain();
            CHECK(tdp_update(material, TDP_SOLID, p->strain, p->stress, p->state, p->stress, p->state,
                             p->tangent) == TDP_OK);
            bursts += p->state[1] > 0;
        }
        if (!batches) continue;
        CHECK(tdp_update_batch(material, TDP_SOLID, layout, POINTS, strain, stress, state, stress, state,
                               tangent, NULL, 1) == TDP_OK);
        for (int i = 0; i < POINTS; i++) {
            for (int j = 0; j < N; j++) SAME(AT(stress, N, i, j), single[i].stress[j]);
            for (int j = 0; j < STATE; j++) SAME(AT(state, STATE, i, j), single[i].state[j]);
            for (int j = 0; j < N * N; j++) SAME(AT(tangent, N * N, i, j), single[i].tangent[j]);
        }
    }
    CHECK(bursts > POINTS / 4 && bursts < POINTS * (STEPS - 1));
    tdp_material_free(material);
}

int main(int argc, char **argv) {
    const double voce[] = {200000, 0.3, 100, 500, 2e-4, 1, 80, 300};
    const int32_t layouts[] = {TDP_BY_COMPONENT, TDP_BY_POINT};
    (void)argv;
    for (int i = 0; i < 2; i++) {
        compare(PAPER, 5, layouts[i], argc == 1);
        compare(voce, 8, layouts[i], argc == 1);
    }
    puts(tdp_vector_path());
    return 0;
}
