package main

import (
	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/solver"
)

type solveCommand struct {
	cli.Flags
	gameArgs
}

func (*solveCommand) Help() string {
	return "It needs no Go toolchain, and gives the same answers as a built solver.\n\n" + example(
		"efgc solve kuhn",
		"efgc solve leduc --set ranks=3 --gap 1e-12 -o strategy.json",
		"efgc solve leduc --algo oftrl --eta 200 --iters 10000")
}

func (c *solveCommand) Run(console *cli.Console) error {
	if err := c.Check(c.inputs()...); err != nil {
		return err
	}
	plan, err := c.compile(console)
	if err != nil {
		return err
	}
	return c.Solve(console, solver.FromPlan(plan), c.Memory)
}
