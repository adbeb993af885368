/* Stands in for ARPACK and LAPACK in the tests' CalculiX for Windows. Any call ends the run. */
#include <stdio.h>
#include <stdlib.h>

#define ABSENT(name) \
    void name(void) { puts(" *ERROR: this CalculiX is for tests, and lacks " #name), exit(201); }

ABSENT(dlaev2_)
ABSENT(dnaupd_)
ABSENT(dneupd_)
ABSENT(drot_)
ABSENT(dsaupd_)
ABSENT(dseupd_)
ABSENT(dsymv_)
ABSENT(lsame_)
ABSENT(xerbla_)
ABSENT(znaupd_)
ABSENT(zneupd_)
