package main

import (
	"cmp"

	"github.com/efgc/efgc/cmd/efgc/internal/toolchain"
	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/plan"
)

type genCommand struct {
	Output  cli.Paths `short:"o" placeholder:"DIR" help:"The package's folder. It is named after the game by default. Repeatable."`
	Package cli.Word  `placeholder:"NAME" help:"The package's name; by default, that of the Go files in the folder, or else of the folder."`
	gameArgs
}

func (*genCommand) Help() string {
	return "The package's function Game returns a game for package solver. Only files that efgc generated are ever replaced.\n\n" + example(
		"//go:generate efgc gen leduc.efg --set ranks=3 -o leduc")
}

func (c *genCommand) Run(console *cli.Console) error {
	if c.Package != "" && !toolchain.IsPackageName(string(c.Package)) {
		return cli.Usagef("--package %q is not a name that Go allows", c.Package)
	}
	plan, err := c.compile(console)
	if err != nil {
		return err
	}
	if len(c.Output) == 0 {
		return c.write(plan, toolchain.PackageName(plan.Form.Name))
	}
	return c.Output.Each(func(path string) error { return c.write(plan, path) })
}

func (c *genCommand) write(plan *plan.Plan, path string) error {
	folder, err := toolchain.OpenFolder(path)
	if err != nil {
		return err
	}
	files, err := compiler.Generate(plan, cmp.Or(string(c.Package), folder.Package))
	if err != nil {
		return err
	}
	return folder.Replace(files)
}
