GO ?= go
PREFIX ?= /usr/local
# The test helpers under testdata are code too, but ./... leaves them out.
PACKAGES = ./... ./testdata/shared
LINT_VERSION = v2.15.0
LINT = bin/tools/golangci-lint-$(LINT_VERSION)

.PHONY: run build test lint clean

# Opens the viewer. Files and flags go in ARGS: make run ARGS=pig7.edf
run: build
	bin/roscope $(ARGS)

build:
	@sh .ci/packages build
	$(GO) build -o bin/roscope .

test:
	@sh .ci/packages test
	$(GO) test -timeout 30m ./...

.PHONY: race screenshots

# The ci tag gives Fyne its software driver, which spares building the OpenGL one again.
race:
	$(GO) test -race -tags ci -timeout 30m -run 'AtOnce|Lane' ./app/internal/ui

screenshots: build
	@sh .ci/packages test
	sh docs/images/remake.sh bin/roscope

lint: $(LINT)
	@sh .ci/packages build
	$(GO) vet $(PACKAGES)
	$(LINT) run $(PACKAGES)

$(LINT):
	GOBIN="$(CURDIR)/bin/tools" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/tools/golangci-lint $@

clean:
	rm -rf bin
