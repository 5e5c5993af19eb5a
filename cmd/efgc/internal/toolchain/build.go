// Package toolchain turns a generated package into a native solver, with
// nothing but the efgc binary and an installed Go.
//
// The build takes place in a temporary module that holds the runtime's sources,
// and the generated package with a main function. Its one dependency, x/sys/cpu, is
// vendored from the copy in every GOROOT, so there is nothing to download.
// Paths are trimmed, so Go's build cache serves the runtime from one build to
// the next although the folder differs.
package toolchain

import (
	"context"
	"debug/buildinfo"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/efgc/efgc/internal/system/safefile"
)

const (
	module  = "github.com/efgc/efgc"
	mainDir = "built"
	cpuDir  = "vendor/golang.org/x/sys/cpu"

	// Package is the name that the generated package must have. One
	// that imported it would compile the kernel's generic code over again.
	Package = "main"
)

var scaffold = map[string][]byte{
	"go.mod":             []byte("module " + module + "\n\ngo " + minimumGo + "\n\nrequire golang.org/x/sys v0.0.0\n"),
	"vendor/modules.txt": []byte("# golang.org/x/sys v0.0.0\n## explicit; go " + minimumGo + "\ngolang.org/x/sys/cpu\n"),
	mainDir + "/main.go": []byte(`package main

import "` + module + `/solver/cli"

func main() { cli.Main(Game()) }
`),
	// An MPI launcher must have the ranks themselves for its children.
	mainDir + "/supervise.go": []byte(`//go:build !efgc_mpi

package main

import "` + module + `/internal/cli"

func init() { cli.Supervise() }
`),
}

// Builder builds solvers.
type Builder struct {
	goCommand *goCommand
	runtime   fs.FS
	// env and tags are empty unless the solvers use MPI.
	env  []string
	tags string
}

// New finds Go, or says what to install. runtime holds the sources of the
// packages that a solver links, laid out as in the module.
func New(ctx context.Context, runtime fs.FS) (*Builder, error) {
	g, err := findGo(ctx)
	if err != nil {
		return nil, err
	}
	return &Builder{goCommand: g, runtime: runtime}, nil
}

// Suffix is the extension of a program on the target system.
func (b *Builder) Suffix() string { return b.goCommand.GOEXE }

// CheckOutput reports whether Build could write path. It replaces only an
// empty file, or a solver that it built earlier.
func CheckOutput(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		if built, err := buildinfo.ReadFile(path); err != nil || built.Path != module+"/"+mainDir {
			return fmt.Errorf("%s exists and is not a solver built by efgc; remove it, or choose another name with -o", path)
		}
	}
	return safefile.Probe(path)
}

// Build compiles the files of a generated package into a program at output.
func (b *Builder) Build(ctx context.Context, generated map[string][]byte, output string) error {
	dir, err := os.MkdirTemp("", "efgc-build-")
	if err == nil {
		defer os.RemoveAll(dir)
		dir, err = filepath.Abs(dir)
	}
	if err == nil {
		err = b.writeModule(dir, generated)
	}
	if err != nil {
		return fmt.Errorf("cannot prepare the build: %w", err)
	}
	env := slices.Clone(b.env)
	if cache := b.goCommand.GOCACHE; cache == "" || cache == "off" {
		env = append(env, "GOCACHE="+filepath.Join(dir, "cache"))
	}
	program := filepath.Join(dir, "program")
	_, err = b.goCommand.run(ctx, dir, env, "build", "-tags="+b.tags, "-trimpath", "-buildvcs=false",
		"-gcflags=-dwarf=false", "-ldflags=-s -w", "-o", program, "./"+mainDir)
	if ctx.Err() != nil {
		return errors.New("interrupted")
	} else if err != nil {
		return fmt.Errorf("go build failed, and efgc solve may still work:\n%w", err)
	}
	return install(program, output)
}

func install(program, output string) error {
	data, err := os.ReadFile(program)
	if err != nil {
		return err
	}
	return safefile.WriteProgram(output, data)
}

func (b *Builder) writeModule(dir string, generated map[string][]byte) error {
	cpu := filepath.Join(b.goCommand.GOROOT, "src", filepath.FromSlash(cpuDir))
	return errors.Join(
		copySources(dir, b.runtime),
		copySources(filepath.Join(dir, cpuDir), os.DirFS(cpu)),
		writeFiles(dir, scaffold),
		writeFiles(filepath.Join(dir, mainDir), generated),
	)
}

// copySources leaves out tests.
func copySources(dir string, sources fs.FS) error {
	files := map[string][]byte{}
	err := fs.WalkDir(sources, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && path.Base(name) == "testdata":
			err = fs.SkipDir
		case !entry.IsDir() && !strings.HasSuffix(name, "_test.go"):
			files[name], err = fs.ReadFile(sources, name)
		}
		return err
	})
	if err != nil {
		return fmt.Errorf("copying sources to %s: %w", dir, err)
	}
	return writeFiles(dir, files)
}

func writeFiles(dir string, files map[string][]byte) error {
	for name, data := range files {
		name = filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(name, data, 0o666); err != nil {
			return err
		}
	}
	return nil
}
