GO ?= go
PYTHON ?= python3
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
DIST ?= dist
RELEASE = efgc-$(VERSION)-$(shell $(GO) env GOOS)-$(shell $(GO) env GOARCH)

STATICCHECK = honnef.co/go/tools/cmd/staticcheck@v0.8.2
WITH_MPI = -tags efgc_mpi ./solver/internal/mpi
WITH_PYTHON = -tags efgc_python ./python/libefgc
VENV = .venv
SHIPPED = . ./cmd/efgc ./solver/cli ./generated/...
UNOPTIMISED = -gcflags='all=-N -l -dwarf=false'
GENERATED = kernel/*_gen*.go kernel/*_gen*.s generated/*/

.PHONY: efgc
efgc:
	$(GO) build -o efgc ./cmd/efgc

.PHONY: test
test:
	$(GO) test ./...
	@if $(PYTHON) -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then $(MAKE) --no-print-directory test-python; \
	else echo "skipped the Python tests: they need Python 3.11 or later, with venv"; fi
	@command -v mpirun >/dev/null && pkg-config --exists ompi-c 2>/dev/null || echo "skipped the MPI tests: Open MPI is not installed"
	@command -v chromium >/dev/null || echo "chromium is not on PATH; the browser tests skip without one"

.PHONY: lint
lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(GO) run $(STATICCHECK) ./...
	! pkg-config --exists ompi-c 2>/dev/null || { $(GO) vet $(WITH_MPI) && $(GO) run $(STATICCHECK) $(WITH_MPI); }

$(VENV)/ready: python/requirements-dev.txt
	$(PYTHON) -m venv --clear $(VENV)
	$(VENV)/bin/pip install --quiet --no-compile --only-binary :all: -r $<
	touch $@

# The tests run on the package as pip installs it.
.PHONY: test-python
test-python: $(VENV)/ready
	$(VENV)/bin/pip install --quiet --no-deps --force-reinstall .
	$(VENV)/bin/pytest -q

.PHONY: lint-python
lint-python: $(VENV)/ready
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy
	$(GO) vet $(WITH_PYTHON)
	$(GO) run $(STATICCHECK) $(WITH_PYTHON)

.PHONY: check-wheel
check-wheel: $(VENV)/ready
	python/check_wheel.sh $(VENV)/bin/python

# The kernel comes first, since the compiler imports it.
.PHONY: generate
generate:
	$(GO) generate ./kernel
	$(GO) generate ./generated

.PHONY: check-generated
check-generated:
	@before=$$(find $(GENERATED) -type f | sort | xargs cksum); \
	rm -rf $(GENERATED) && $(MAKE) --no-print-directory generate && \
	test "$$before" = "$$(find $(GENERATED) -type f | sort | xargs cksum)" || \
	{ echo "the generated files were not current; commit what make generate writes"; exit 1; }

# The results are thrown away, so they need no optimising.
.PHONY: cross
cross:
	GOOS=linux GOARCH=arm64 $(GO) build $(UNOPTIMISED) $(SHIPPED)
	GOOS=darwin GOARCH=arm64 $(GO) build $(UNOPTIMISED) $(SHIPPED)
	GOOS=windows GOARCH=amd64 $(GO) build $(UNOPTIMISED) $(SHIPPED)

# NEON under emulation, which shows that it is right and says nothing of its speed. The flags are
# those of the cross-builds, so that Go's cache serves both.
.PHONY: test-arm64
test-arm64:
	GOARCH=arm64 $(GO) test $(UNOPTIMISED) -vet=asmdecl -exec qemu-aarch64 ./kernel ./generated

# Run these on an idle machine.
.PHONY: bench
bench:
	$(GO) test -p 1 -run '^$$' -bench . -benchtime 100ms ./kernel ./generated ./lang/...
	$(GO) test -run '^$$' -bench . -benchtime 1x -timeout 1h -p 1 ./internal/tools/speed ./solver/internal/engine

# The paper's figures, and each of its claims beside what was measured.
.PHONY: paper
paper:
	$(GO) run ./internal/tools/paper docs/images

# An archive for this system, or for GOOS and GOARCH: the program, its manual and the games.
.PHONY: dist
dist:
	rm -rf "$(DIST)/$(RELEASE)"
	mkdir -p "$(DIST)/$(RELEASE)/games"
	CGO_ENABLED=0 $(GO) build -trimpath -ldflags "-s -w -X main.release=$(VERSION)" -o "$(DIST)/$(RELEASE)/" ./cmd/efgc
	cp -R $(wildcard README.md LICENSE) docs "$(DIST)/$(RELEASE)"
	cp games/*.efg "$(DIST)/$(RELEASE)/games"
	tar -C "$(DIST)" -czf "$(DIST)/$(RELEASE).tar.gz" "$(RELEASE)"
	rm -rf "$(DIST)/$(RELEASE)"
