package toolchain

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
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
	GOVERSION, GOROOT, GOCACHE, GOEXE string
	GOOS, GOARCH, CC, PKG_CONFIG      string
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
	if found.isRecent() {
		return found, nil
	}
	if fetched, err := describe(ctx, path, "GOTOOLCHAIN=go"+minimumGo); err == nil && fetched.isRecent() {
		fetched.path = filepath.Join(fetched.GOROOT, "bin", "go")
		return fetched, nil
	}
	return nil, fmt.Errorf("building a solver needs a newer Go than %s at %s; %s", found.GOVERSION, path, advice)
}

func describe(ctx context.Context, path string, env ...string) (*goCommand, error) {
	g := &goCommand{path: path}
	output, err := g.run(ctx, "", env, "env", "-json", "GOVERSION", "GOROOT", "GOCACHE", "GOEXE", "GOOS", "GOARCH", "CC", "PKG_CONFIG")
	if err == nil {
		err = json.Unmarshal(output, g)
	}
	if err != nil {
		return nil, fmt.Errorf("the go command at %s does not work (%w); %s", path, err, advice)
	}
	return g, nil
}

func (g *goCommand) isRecent() bool {
	release, _, _ := strings.Cut(strings.TrimPrefix(g.GOVERSION, "devel "), " ")
	return version.Compare(version.Lang(release), version.Lang("go"+minimumGo)) >= 0
}

func (g *goCommand) run(ctx context.Context, dir string, env []string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, g.path, args...)
	cmd.Dir = dir
	cmd.Env = append(append(cmd.Environ(), isolated...), env...)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	output, err := cmd.Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok && len(failed.Stderr) > 0 {
		err = errors.New(strings.TrimSpace(string(failed.Stderr)))
	}
	return output, err
}
