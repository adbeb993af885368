PREFIX ?= /usr/local
CARGO ?= cargo
# Debian's dolfinx belongs to the system's Python.
PYTHON ?= $(if $(wildcard /etc/debian_version),/usr/bin/python3,python3)
TARGET := $(or $(CARGO_TARGET_DIR),target)
TDP := $(TARGET)/release/tdp
TOOLS := $(TARGET)/python-tools
export CARGO PYTHON PREFIX DESTDIR CCX CCX_SOURCE MFRONT BASELINE TARGET

.PHONY: build manual dogbone paper check test test-dolfinx lint check-cross check-cross-library check-install dist install header decks bench

build:
	@scripts/setup.sh build
	scripts/cargo.sh build

dogbone: build
	$(TDP) run decks/dogbone/dogbone.inp --report

# Every figure of the paper on one page. FULL=1 takes the paper's own resolution.
paper: build
	@scripts/paper.sh $(if $(FULL),--full) $(PAPER_FLAGS)

# The tests that need no solver.
check:
	@scripts/test.sh quick

test:
	@scripts/test.sh all

# The FEniCSx tests on dolfinx 0.11, from conda-forge or else from PyPI.
test-dolfinx:
	@scripts/test.sh dolfinx

# The manual as a site in $(TARGET)/manual, with its links checked.
manual:
	@scripts/manual/build.sh

lint: build manual
	@scripts/setup.sh lint
	$(CARGO) fmt --all --check
	scripts/cargo.sh clippy --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" scripts/cargo.sh doc --no-deps
	scripts/cross/lint.sh
	$(TOOLS)/bin/ruff check .
	$(TOOLS)/bin/ruff format --check .
	$(TOOLS)/bin/mypy
	shellcheck .ci/run scripts/*.sh scripts/cross/*.sh scripts/manual/*.sh cli/scripts/*.sh crates/runs/scripts/*.sh tests/released/*/*.sh
	PATH="$$PATH:$(TARGET)/actionlint/bin" actionlint .github/workflows/*.yml

# Builds for Windows and ARM Linux into $(TARGET)/cross, and runs the results under Wine and QEMU.
check-cross:
	@scripts/cross/check.sh

# The same without the command.
check-cross-library:
	@scripts/cross/check.sh library

# Installs in every supported way, and uses each result outside the checkout.
check-install:
	@scripts/check-install.sh

dist:
	@scripts/dist.sh

# Under sudo there is seldom a cargo, so then it installs what `make build` made.
install:
	@if command -v $(CARGO) >/dev/null || [ ! -x $(TDP) ]; then $(MAKE) --no-print-directory build; fi
	@scripts/install.sh

header:
	$(CARGO) build --release --lib --package tdp
	cp "$$(ls -t $(TARGET)/release/build/tdp-*/out/tdp.h | head -n 1)" include/tdp.h

# The dogbone keeps its mesh, on which the reference curve in tests/data was measured.
decks: build
	cp decks/dogbone/mesh.inp $(TARGET)/dogbone-mesh.inp
	$(TDP) deck dogbone --mesh $(TARGET)/dogbone-mesh.inp --run-up 250 --out decks/dogbone --overwrite
	$(TDP) deck bar --increment 3e-6 --out decks/bar --overwrite
	$(TDP) deck plate --increment 4e-6 --final-strain 1.2e-3 --out decks/plate --overwrite
	$(TDP) deck dogbone --elements hex --size 0.05 --hardening 0 --back-stress 20000,200 --increment 8e-6 --final-strain 2e-3 --cycles 2 --out $(TARGET)/cyclic --overwrite
	sed 's/dogbone\(\.inp\|\.dat\|$$\)/cyclic\1/' $(TARGET)/cyclic/dogbone.inp >decks/cyclic/cyclic.inp
	cp $(TARGET)/cyclic/mesh.inp decks/cyclic
	$(TDP) deck crystal --final-strain 2e-3 --out decks/crystal --overwrite
	python3 scripts/necking_mesh.py >decks/necking/mesh.inp

bench:
	@scripts/setup.sh bench
	$(CARGO) bench --package tdp --bench material
