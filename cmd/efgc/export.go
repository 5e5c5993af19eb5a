package main

import (
	"bufio"
	"slices"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/system/safefile"
	"github.com/efgc/efgc/lang"
)

type exportCommand struct {
	Format cli.Choice `enum:"gambit" default:"gambit" help:"The format: gambit."`
	Output cli.Paths  `short:"o" placeholder:"FILE" help:"The file to write, in place of standard output. Repeatable."`
	gameArgs
}

func (*exportCommand) Help() string {
	return "The file lists every play. Gambit and OpenSpiel both read it.\n\n" + example(
		"efgc export leduc --format gambit -o leduc-tree.efg")
}

func (c *exportCommand) Run(console *cli.Console) error {
	printed := len(c.Output) == 0 || slices.Contains(c.Output, "-")
	files := slices.DeleteFunc(c.Output, func(path cli.Word) bool { return path == "-" })
	if err := cli.CheckWritable(c.inputs(), files...); err != nil {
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
	write := func(w *bufio.Writer) error { return lang.WriteGambit(w, tree) }
	if err := files.Each(func(path string) error { return safefile.Write(path, write) }); err != nil || !printed {
		return err
	}
	return write(console.Out)
}
