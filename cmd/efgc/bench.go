package main

import (
	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/solver"
)

type benchCommand struct {
	cli.BenchFlags
	gameArgs
}

func (*benchCommand) Help() string {
	return cli.BenchHelp + "\n\n" + example("efgc bench leduc --algo cfr+")
}

func (c *benchCommand) Run(console *cli.Console) error {
	if err := c.Check(c.inputs()...); err != nil {
		return err
	}
	plan, err := c.compile(console)
	if err != nil {
		return err
	}
	return c.Bench(console, solver.FromPlan(plan), c.Memory)
}
