GO ?= go
PREFIX ?= /usr/local
# The test helpers under testdata are code too, but ./... leaves them out.
PACKAGES = ./... ./testdata/shared ./testdata/blank
LINT_VERSION = v2.15.0
LINT = bin/tools/golangci-lint-$(LINT_VERSION)
APIDIFF_VERSION = v0.0.0-20261211212107-2c960c75c82f
APIDIFF = bin/tools/apidiff-$(APIDIFF_VERSION)
FYNE_VERSION = v1.7.4
FYNE = bin/tools/fyne-$(FYNE_VERSION)
# The system's packages serve only the system's Python, which need not be the first on PATH.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
ARCH = $(shell $(GO) env GOARCH)

.PHONY: run build test bench lint lint-python promises clean
.PHONY: install uninstall package package-linux package-windows package-static

# Opens the viewer. Files and flags go in ARGS: make run ARGS=pig7.edf
run: build
	bin/roscope $(ARGS)

build:
	@sh .ci/packages build
	$(GO) build -o bin/roscope .

test:
	@sh .ci/packages test
	$(GO) test -timeout 30m ./...

bench:
	@sh .ci/packages bench
	@GO="$(GO)" sh .ci/bench

.PHONY: race screenshots

# The ci tag gives Fyne its software driver, which spares building the OpenGL one again.
race:
	$(GO) test -race -tags ci -timeout 30m -run 'AtOnce|Queue|Random' ./app/internal/ui ./app/internal/job ./app/internal/workspace

screenshots: build
	@sh .ci/packages test
	sh docs/images/remake.sh bin/roscope

lint: $(LINT) lint-python
	@sh .ci/packages build
	$(GO) vet $(PACKAGES)
	$(LINT) run $(PACKAGES)

# setup.cfg has the settings.
lint-python:
	@sh .ci/packages lint
	$(PYTHON) -m flake8
	$(PYTHON) -m mypy

$(LINT):
	GOBIN="$(CURDIR)/bin/tools" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/tools/golangci-lint $@

# See docs/promises.md. The tests are also part of 'make test'.
promises: $(APIDIFF)
	@GO="$(GO)" sh .ci/apidiff $(APIDIFF)
	$(GO) test -timeout 30m ./app/promises

$(APIDIFF):
	GOBIN="$(CURDIR)/bin/tools" $(GO) install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
	mv bin/tools/apidiff $@

# Under sudo the user builds, so that the clone gets no file of root's and root needs no Go.
install: $(if $(SUDO_USER),bin/roscope,build)
	@PREFIX="$(PREFIX)" DESTDIR="$(DESTDIR)" sh assets/linux/install add bin/roscope

bin/roscope: go.mod main.go $(shell find app assets dsp internal widgets -type f)
	@$(if $(SUDO_USER),sudo -i -u "$(SUDO_USER)") env -u SUDO_USER make -C "$(CURDIR)" build GO="$(GO)" || \
		{ echo "Run 'make build' without sudo first." >&2; exit 1; }

uninstall:
	@PREFIX="$(PREFIX)" DESTDIR="$(DESTDIR)" sh assets/linux/install remove

package: package-static package-linux package-windows

package-static:
	GOOS=linux CGO_ENABLED=0 $(GO) build -ldflags=-s -o bin/roscope-cli-linux-$(ARCH) .

# fyne rewrites FyneApp.toml, so it works on a copy.
package-linux: build $(FYNE)
	@sh .ci/packages archive
	rm -rf bin/_archive && mkdir -p bin/_archive/assets
	cp FyneApp.toml main.go bin/_archive && cp assets/icon.png bin/_archive/assets
	cd bin/_archive && ../../$(FYNE) package --os linux --executable ../roscope
	mv bin/_archive/roscope.tar.xz bin/roscope-linux-$(ARCH).tar.xz
	rm -rf bin/_archive

# fyne would make a program without a console, whose commands print nothing.
package-windows:
	@sh .ci/packages windows
	GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc $(GO) build -ldflags=-s -o bin/roscope.exe .

$(FYNE):
	GOBIN="$(CURDIR)/bin/tools" $(GO) install fyne.io/tools/cmd/fyne@$(FYNE_VERSION)
	mv bin/tools/fyne $@

clean:
	rm -rf bin
