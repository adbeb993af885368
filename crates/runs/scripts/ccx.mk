# Compiles CalculiX and SPOOLES, unpacked as ccx/ and spooles/. compile.sh sets the variables.
include ccx/Makefile.inc

CCX_OBJECTS := $(addprefix ccx/,$(SCCXF:.f=.o) $(SCCXC:.c=.o))
SPOOLES_OBJECTS := $(patsubst %.c,%.o,$(filter-out spooles/MPI/%,$(wildcard spooles/*/src/*.c)))

# Both list files that refer to routines they lack, and archives leave those out.
program: ccx/ccx_$(VERSION).o ccx.a spooles.a
	$(FC) -fopenmp -o $@ $^ $(LIBRARIES)

ccx.a: $(CCX_OBJECTS)
	$(AR) rcs $@ $^

# Many of its files share a name, which q keeps apart.
spooles.a: $(SPOOLES_OBJECTS)
	$(AR) qcs $@ $^

ccx/%.o: ccx/%.f
	$(FC) $(FORTRAN_FLAGS) -Iccx -c $< -o $@

ccx/%.o: ccx/%.c
	$(CC) $(C_FLAGS) $(DEFINES) -Ispooles -c $< -o $@

spooles/%.o: spooles/%.c
	$(CC) $(C_FLAGS) -c $< -o $@
