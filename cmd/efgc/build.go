package main

import (
	"context"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"

	"github.com/efgc/efgc"
	"github.com/efgc/efgc/cmd/efgc/internal/toolchain"
	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/plan"
)

type buildCommand struct {
	Output cli.Paths `short:"o" placeholder:"BIN" help:"The program to write, or a folder for it. It is named after the game by default. Repeatable."`
	MPI    bool      `name:"mpi" help:"Link Open MPI, so that mpirun or srun can share the game among ranks."`
	gameArgs
}

// mpiUnits lets a few ranks share even a small game. A large one has many more.
const mpiUnits = 32

func (*buildCommand) Help() string {
	return "It needs a Go toolchain, but no network. The solver takes the flags of efgc solve.\n\n" + example(
		"efgc build leduc.efg",
		"./leduc --gap 1e-12",
		"efgc build holdem --set board=KsTd7h4c --mpi",
		"mpirun -n 2 ./holdem --gap 0.1%")
}

func (c *buildCommand) Run(console *cli.Console) error {
	builder, err := toolchain.New(context.Background(), efgc.RuntimeSources())
	if err == nil && c.MPI {
		err = builder.UseMPI(context.Background())
	}
	if err != nil {
		return err
	}
	outputs := c.Output.Strings()
	if len(outputs) == 0 {
		outputs = []string{"."}
	}
	if err := checkPrograms(slices.DeleteFunc(slices.Clone(outputs), isFolder)); err != nil {
		return err
	}
	plan, err := c.plan(console)
	if err != nil {
		return err
	}
	for i, output := range outputs {
		if isFolder(output) {
			outputs[i] = filepath.Join(output, toolchain.FileName(plan.Form.Name)+builder.Suffix())
		}
	}
	if err := checkPrograms(outputs); err != nil {
		return err
	}
	if _, sequences := plan.Form.Players[0].Size(); sequences < 1<<18 {
		debug.SetGCPercent(400) // writing routines makes much garbage over a small heap
	}
	files, err := compiler.GenerateProgram(plan, toolchain.Package, builder.Arch(), c.MPI)
	if err != nil {
		return err
	}
	ctx, stop := console.Interruptible()
	defer stop()
	for _, output := range outputs {
		if err := builder.Build(ctx, files, output); err != nil {
			return err
		}
		if output == filepath.Base(output) {
			output = "." + string(filepath.Separator) + output
		}
		console.Note("built %s", output)
	}
	return nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func checkPrograms(paths []string) error {
	for _, path := range paths {
		if err := toolchain.CheckOutput(path); err != nil {
			return err
		}
	}
	return nil
}

func (c *buildCommand) plan(console *cli.Console) (*plan.Plan, error) {
	if !c.MPI {
		return c.compile(console)
	}
	defer console.EndProgress()
	source, err := c.read(console, c.Game)
	if err != nil {
		return nil, err
	}
	form, err := source.Form()
	if err != nil {
		return nil, err
	}
	p, err := compiler.CompileInUnits(form, mpiUnits)
	if err == nil && p.Summary().Units < 2 {
		console.Warn("this game has no cut into independent subtrees, so its solver can run only on one rank")
	}
	return p, err
}
