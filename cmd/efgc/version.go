package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/solver"
)

// release is set by make dist. Otherwise the version is what Go recorded.
var release string

type versionCommand struct{}

func (*versionCommand) Help() string { return example("efgc version") }

func (*versionCommand) Run(console *cli.Console) error {
	_, err := fmt.Fprintln(console.Out, version())
	return err
}

func version() string {
	name := release
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
	}
	return fmt.Sprintf("efgc %s, runtime version %d, %s %s/%s", name, solver.Version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
