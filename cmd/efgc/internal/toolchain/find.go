package toolchain

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// minimumGo is the go line of efgc's go.mod.
const minimumGo = "1.26.0"

const advice = "install Go " + minimumGo + " or later from https://go.dev/dl/, or use efgc solve, which needs no Go"

// isolated overrides whatever the user's environment, go env file, workspace or
// module would do to a build. The target (GOOS, GOARCH) stays theirs.
var isolated = []string{
	"GOWORK=off", "GOFLAGS=-mod=vendor", "GO111MODULE=on", "GOPROXY=off", "CGO_ENABLED=0", "GOTOOLCHAIN=local",
}

// goCommand is an installed Go.
type goCommand struct {
	path                              string
	env                               []string
	GOVERSION, GOROOT, GOCACHE, GOEXE string
	GOOS, GOARCH, CC, PKG_CONFIG      string
	GOMODCACHE, GOHOSTOS, GOHOSTARCH  string
}

// findGo looks on PATH. An older Go may have fetched a newer one, as it does
// to install efgc, and then that one serves.
func findGo(ctx context.Context) (*goCommand, error) {
	path, err := exec.LookPath("go")
	if err != nil {
		return nil, errors.New("building a solver needs Go, and there is no go command on PATH; " + advice)
	}
	found, err := describe(ctx, path)
	if err != nil {
		return nil, err
	}
	if isRecent(found.GOVERSION) {
		return found, nil
	}
	for _, root := range found.fetchedRoots() {
		if fetched, err := describe(ctx, filepath.Join(root, "bin", "go"), "GOROOT="+root); err == nil && isRecent(fetched.GOVERSION) {
			return fetched, nil
		}
	}
	return nil, fmt.Errorf("building a solver needs a newer Go than %s at %s; %s", found.GOVERSION, path, advice)
}

// fetchedRoots lists, newest first, the toolchains that this Go has fetched for
// a module that needed them, and those that golang.org/dl has put in ~/sdk.
func (g *goCommand) fetchedRoots() []string {
	home, _ := os.UserHomeDir()
	releases := map[string]string{}
	for _, place := range []struct{ folder, prefix, suffix string }{
		{filepath.Join(g.GOMODCACHE, "golang.org"), "toolchain@v0.0.1-", "." + g.GOHOSTOS + "-" + g.GOHOSTARCH},
		{filepath.Join(home, "sdk"), "", ""},
	} {
		entries, _ := os.ReadDir(place.folder)
		for _, entry := range entries {
			release, begins := strings.CutPrefix(entry.Name(), place.prefix)
			release, ends := strings.CutSuffix(release, place.suffix)
			if begins && ends && filepath.IsAbs(place.folder) && isRecent(release) {
				releases[filepath.Join(place.folder, entry.Name())] = release
			}
		}
	}
	return slices.SortedFunc(maps.Keys(releases), func(a, b string) int {
		return cmp.Or(version.Compare(releases[b], releases[a]), cmp.Compare(a, b))
	})
}

func describe(ctx context.Context, path string, env ...string) (*goCommand, error) {
	g := &goCommand{path: path, env: env}
	output, err := g.run(ctx, "", nil, "env", "-json", "GOVERSION", "GOROOT", "GOCACHE", "GOEXE", "GOOS", "GOARCH", "CC", "PKG_CONFIG",
		"GOMODCACHE", "GOHOSTOS", "GOHOSTARCH")
	if err == nil {
		err = json.Unmarshal(output, g)
	}
	if err != nil {
		return nil, fmt.Errorf("the go command at %s does not work (%w); %s", path, err, advice)
	}
	return g, nil
}

func isRecent(goVersion string) bool {
	release, _, _ := strings.Cut(strings.TrimPrefix(goVersion, "devel "), " ")
	return version.Compare(version.Lang(release), version.Lang("go"+minimumGo)) >= 0
}

func (g *goCommand) run(ctx context.Context, dir string, env []string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, g.path, args...)
	cmd.Dir = dir
	cmd.Env = slices.Concat(cmd.Environ(), isolated, g.env, env)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	output, err := cmd.Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok && len(failed.Stderr) > 0 {
		err = errors.New(strings.TrimSpace(string(failed.Stderr)))
	}
	return output, err
}
