/* Makes one kind of call many times over; the test that runs this reads the messages. */
#include "check.h"

static struct point faulty(const char *fault) {
    struct point point = virgin();
    point.stress[0] = 12;
    point.statev[0] = 0.5;
    point.dstran[1] = 1e-6;
    if (!strcmp(fault, "young")) point.props[0] = -7;
    if (!strcmp(fault, "poisson")) point.props[1] = 0.5;
    if (!strcmp(fault, "yield")) point.props[2] = NAN;
    if (!strcmp(fault, "softening")) point.props[3] = -50;
    if (!strcmp(fault, "threshold")) point.props[4] = -2e-4;
    if (!strcmp(fault, "four")) point.nprops = 4;
    if (!strcmp(fault, "code")) point.nprops = 6, point.props[5] = 9;
    if (!strcmp(fault, "voce")) point.nprops = 7, point.props[5] = 1;
    if (!strcmp(fault, "nstatv")) point.nstatv = 2;
    if (!strcmp(fault, "ndi")) point.ndi = 4, point.nshr = 2;
    if (!strcmp(fault, "ntens")) point.ntens = 4;
    if (!strcmp(fault, "strain")) point.dstran[2] = INFINITY;
    if (!strcmp(fault, "state")) point.statev[2] = -1;
    return point;
}

static void refuse(umat_entry *umat, const char *fault) {
    const struct point before = faulty(fault);
    struct point point = before;
    if (!strcmp(fault, "null")) {
        umat(point.stress, point.statev, point.ddsdde, 0, 0, 0, 0, 0, 0, 0, 0, NULL, 0, 0, 0, 0, 0,
             0, 0, &point.ndi, &point.nshr, &point.ntens, &point.nstatv, point.props, &point.nprops,
             0, 0, &point.pnewdt, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    } else {
        call(umat, &point);
    }
    CHECK(!memcmp(point.stress, before.stress, sizeof point.stress));
    CHECK(!memcmp(point.statev, before.statev, sizeof point.statev));
    CHECK(point.pnewdt > 0 && point.pnewdt < 1);
    for (int i = 0; i < point.ntens * point.ntens; i++) CHECK(isnan(point.ddsdde[i]));
}

int main(int argc, char **argv) {
    CHECK(argc >= 2);
    umat_entry *umat = symbol("umat_");
    if (!strcmp(argv[1], "shear")) {
        CHECK(argc == 4);
        struct point point = virgin();
        point.dstran[3] = atof(argv[2]);
        point.props[4] = atof(argv[3]);
        for (double strain = 0; strain < 0.01; strain += point.dstran[3]) {
            call(umat, &point);
            CHECK(point.pnewdt == 1e36);
        }
        CHECK(point.statev[0] > 0.004);
        return 0;
    }
    for (int i = 0; i < 300; i++) refuse(umat, argv[1 + i % (argc - 1)]);
    return 0;
}
