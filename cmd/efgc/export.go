package main

import (
	"bufio"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/system/safefile"
	"github.com/efgc/efgc/lang"
)

type exportCommand struct {
	Format string   `enum:"gambit" default:"gambit" help:"The format: gambit."`
	Output cli.Word `short:"o" placeholder:"FILE" help:"The file to write, in place of standard output."`
	gameArgs
}

func (*exportCommand) Help() string {
	return "The file lists every play. Gambit and OpenSpiel both read it.\n\n" + example(
		"efgc export leduc --format gambit -o leduc-tree.efg")
}

func (c *exportCommand) Run(console *cli.Console) error {
	if c.Output == "-" {
		c.Output = ""
	}
	if err := cli.CheckWritable(c.inputs(), c.Output); err != nil {
		return err
	}
	source, err := c.read(console, c.Game)
	if err != nil {
		return err
	}
	tree, err := source.Tree()
	if err != nil {
		return err
	}
	console.EndProgress()
	if c.Output == "" {
		return lang.WriteGambit(console.Out, tree)
	}
	return safefile.Write(string(c.Output), func(w *bufio.Writer) error { return lang.WriteGambit(w, tree) })
}
