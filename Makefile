GO ?= go
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
DIST ?= dist
RELEASE = efgc-$(VERSION)-$(shell $(GO) env GOOS)-$(shell $(GO) env GOARCH)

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
