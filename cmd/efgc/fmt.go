package main

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/system/safefile"
	"github.com/efgc/efgc/lang"
)

type fmtCommand struct {
	Games []string `arg:"" name:"game" help:"Game files, or names of shipped games."`
	Write bool     `short:"w" xor:"mode" help:"Rewrite the files instead of printing them."`
	Check bool     `xor:"mode" help:"Change nothing, and fail if a file is not laid out in the standard way."`
	cli.FileLimits
}

func (*fmtCommand) Help() string {
	return "Comments are kept. Printing a shipped game is a way to start one's own.\n\n" + example(
		"efgc fmt kuhn > mygame.efg",
		"efgc fmt -w mygame.efg")
}

func (c *fmtCommand) Run(console *cli.Console) error {
	var faults []error
	for _, path := range c.Games {
		faults = append(faults, c.format(console, path))
	}
	return errors.Join(faults...)
}

func (c *fmtCommand) format(console *cli.Console, path string) error {
	file, err := openGame(console, path, c.FileLimits)
	if err != nil {
		return err
	}
	if c.Write && file.Shipped {
		return fmt.Errorf("there is no file %s to rewrite", file.Path)
	}
	formatted, err := lang.Format(file.Path, file.Data, c.Limits())
	switch {
	case err != nil:
	case !c.Write && !c.Check:
		_, err = console.Out.Write(formatted)
	case bytes.Equal(formatted, file.Data):
	case c.Check:
		err = fmt.Errorf("%s is not laid out in the standard way; efgc fmt -w mends it", file.Path)
	default:
		err = safefile.WriteBytes(file.Path, formatted)
	}
	return err
}
