package main

import (
	"errors"
	"fmt"

	"github.com/efgc/efgc/internal/cli"
)

type checkCommand struct {
	Games []string `arg:"" name:"game" help:"Game files, or names of shipped games."`
	gameFlags
}

func (*checkCommand) Help() string {
	return "It reads each game and plays through it, without solving.\n\n" + example("efgc check leduc --set ranks=3")
}

func (c *checkCommand) Run(console *cli.Console) error {
	var faults []error
	for _, path := range c.Games {
		faults = append(faults, c.check(console, path))
	}
	return errors.Join(faults...)
}

func (c *checkCommand) check(console *cli.Console, path string) error {
	source, err := c.read(console, path)
	if err != nil {
		return err
	}
	form, err := source.Form()
	if err != nil {
		return err
	}
	first, _ := form.Players[0].Size()
	second, _ := form.Players[1].Size()
	console.EndProgress()
	fmt.Fprintf(console.Out, "%s: ok, %d and %d infosets\n", path, first, second)
	return console.Out.Flush()
}
