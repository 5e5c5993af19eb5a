package main

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/testkit/fixture"
)

func in(dir string, env []string, program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), env...)
	return cmd
}

func need(t *testing.T, programs ...string) {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("needs %s", program)
		}
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// copyModule copies the work tree as it is, committed or not.
func copyModule(t *testing.T) string {
	root, dir := os.DirFS(fixture.Root(t)), t.TempDir()
	entries, err := fs.ReadDir(root, ".")
	check(t, err)
	for _, entry := range entries {
		switch name := entry.Name(); {
		case name == "efgc", name == "dist", strings.HasPrefix(name, "."):
		case entry.IsDir():
			folder, _ := fs.Sub(root, name)
			check(t, os.CopyFS(filepath.Join(dir, name), folder))
		default:
			data, err := fs.ReadFile(root, name)
			check(t, errors.Join(err, os.WriteFile(filepath.Join(dir, name), data, 0o666)))
		}
	}
	return dir
}

// buildElsewhere builds and solves a game with no network, no modules, and
// surroundings that would break an ordinary go build.
func buildElsewhere(t *testing.T, efgc string) {
	dir := t.TempDir()
	for _, name := range []string{"go.mod", "go.work"} {
		check(t, os.WriteFile(filepath.Join(dir, name), []byte("go 1.999\nbroken\n"), 0o666))
	}
	env := []string{
		"GOMODCACHE=" + t.TempDir(), "GOPATH=" + t.TempDir(), "GOPROXY=off", "TMPDIR=" + dir,
		"GOFLAGS=-modfile=missing.mod", "GOWORK=" + filepath.Join(dir, "go.work"), "GO111MODULE=off",
	}
	execute(t, in(dir, env, efgc, "build", "leduc.efg"))
	got := solverCommand{filepath.Join(dir, "leduc")}.run(t, "--gap", "1e-12")
	if !fixture.Close(got.Value, fixture.Named(t, "leduc").Value, 1e-11) {
		t.Errorf("got %+v", got)
	}
	if left, _ := os.ReadDir(dir); len(left) != 3 {
		t.Errorf("the build left %v", left)
	}
}

func TestInstallFromGit(t *testing.T) {
	t.Parallel()
	need(t, "git")
	origin, clone, bin := copyModule(t), t.TempDir(), t.TempDir()
	env := []string{"GOBIN=" + bin, "GOFLAGS=-trimpath", "GIT_CONFIG_GLOBAL=" + os.DevNull}
	execute(t, in(origin, env, "git", "init", "--quiet"))
	execute(t, in(origin, env, "git", "add", "."))
	execute(t, in(origin, env, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--quiet", "-m", "Test"))
	execute(t, in(clone, env, "git", "clone", "--quiet", "file://"+filepath.ToSlash(origin), "."))
	execute(t, in(clone, env, "go", "install", "./cmd/efgc"))
	check(t, errors.Join(os.RemoveAll(origin), os.RemoveAll(clone)))
	buildElsewhere(t, filepath.Join(bin, "efgc"))
}

func TestInstallFromArchive(t *testing.T) {
	t.Parallel()
	need(t, "make", "tar")
	source, dist := copyModule(t), t.TempDir()
	execute(t, in(source, nil, "make", "dist", "DIST="+dist, "VERSION=v0-test"))
	check(t, os.RemoveAll(source))
	release := "efgc-v0-test-" + runtime.GOOS + "-" + runtime.GOARCH
	execute(t, in(dist, nil, "tar", "-xzf", release+".tar.gz"))
	efgc := filepath.Join(dist, release, "efgc")
	if version := execute(t, exec.Command(efgc, "version")); !strings.Contains(version, "v0-test") {
		t.Errorf("the version is %s", version)
	}
	buildElsewhere(t, efgc)
}

// The program is the first one in docs/go.md.
func TestGeneratedPackageInAnotherModule(t *testing.T) {
	t.Parallel()
	root, dir := fixture.Root(t), t.TempDir()
	manual, err := os.ReadFile(filepath.Join(root, "docs", "go.md"))
	check(t, err)
	_, program, _ := strings.Cut(string(manual), "```go\n")
	program, _, _ = strings.Cut(program, "```")
	sums, err := os.ReadFile(filepath.Join(root, "go.sum"))
	check(t, errors.Join(err,
		os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o666),
		os.WriteFile(filepath.Join(dir, "main.go"), []byte(program), 0o666)))
	env := []string{"GOFLAGS=-mod=mod -trimpath", "GOPROXY=off", "GOWORK=off"}
	execute(t, in(dir, env, "go", "mod", "init", "example.com/bot"))
	execute(t, in(dir, env, "go", "mod", "edit", "-require=github.com/efgc/efgc@v0.0.0", "-replace=github.com/efgc/efgc="+root))
	for range 2 {
		execute(t, in(dir, env, "go", "generate", "main.go"))
	}
	if got, want := execute(t, in(dir, env, "go", "run", ".")), "value -0.0556; Q, after bet: call 0.333\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
