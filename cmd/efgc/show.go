package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/efgc/efgc/cmd/efgc/internal/show"
	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/study"
	"github.com/efgc/efgc/internal/study/spots"
	"github.com/efgc/efgc/internal/system/safefile"
)

type showCommand struct {
	lineFlag
	Ranges bool      `name:"ranges" help:"Print both players' weights there instead, as --set takes them."`
	JSON   bool      `name:"json" help:"Print one JSON object."`
	Output cli.Paths `short:"o" placeholder:"FILE" help:"Save the spot as .csv or .json, or the ranges as text. Repeatable."`
	cli.Borrowing
	gameArgs
	Strategy string `arg:"" help:"A strategy file of both players."`
}

func (*showCommand) Help() string {
	return "It gives each private state's reach, mix and EV, and each action's EV. Before a public chance move, it gives a row for each outcome.\n\n" + example(
		"efgc solve holdem --set board=KsTd7h4c -o turn.bin",
		"efgc show holdem turn.bin --at 'p1:check p2:check'",
		"efgc show holdem turn.bin --at 'p1:check p2:check 2c' -o spot.csv",
		"efgc show holdem turn.bin --at 'p1:check p2:check 2c' --ranges")
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

func (c *showCommand) Run(console *cli.Console) error {
	for _, path := range c.Output.Strings() {
		if !c.Ranges && extensionOf(path) != ".csv" && extensionOf(path) != ".json" {
			return cli.Usagef("-o %s: the name must end in .csv or .json", path)
		}
	}
	if err := cli.CheckOutputs(append(c.inputs(), c.Strategy), c.Output...); err != nil {
		return err
	}
	c.adopt(c.Borrowing, c.Strategy)
	s, err := c.study(console)
	if err != nil {
		return err
	}
	if err := adoptFile(s, c.Borrowing, c.Strategy); err != nil {
		return err
	}
	spot, err := c.find(s)
	if err != nil {
		return err
	}
	if c.Ranges {
		return c.showRanges(console, s, spot)
	}
	shown, err := show.New(s, spot)
	console.EndProgress()
	if err != nil {
		return err
	}
	asJSON := func(w io.Writer) error { return json.NewEncoder(w).Encode(shown) }
	return c.write(console, asJSON, shown.WriteCSV, shown.WriteText)
}

func (c *showCommand) showRanges(console *cli.Console, s *study.Study, spot *spots.Spot) error {
	ranges, err := s.Ranges(spot)
	if err != nil {
		return fmt.Errorf("--ranges: %w", err)
	}
	asJSON := func(w io.Writer) error {
		return json.NewEncoder(w).Encode(struct {
			cli.GameJSON
			Line   string            `json:"line"`
			Ranges map[string]string `json:"ranges"`
		}{cli.NewGameJSON(s.Game), spots.Spell(spot.Line()), map[string]string{ranges[0].Name: ranges[0].Value, ranges[1].Name: ranges[1].Value}})
	}
	asText := func(w io.Writer) {
		for _, setting := range ranges {
			fmt.Fprintf(w, "%s=%s\n", setting.Name, setting.Value)
		}
	}
	return c.write(console, asJSON, func(w io.Writer) error { asText(w); return nil }, asText)
}

func (c *showCommand) write(console *cli.Console, asJSON, asFile func(io.Writer) error, asText func(io.Writer)) error {
	err := c.Output.Each(func(path string) error {
		return safefile.Write(path, func(w *bufio.Writer) error {
			if extensionOf(path) == ".json" {
				return asJSON(w)
			}
			return asFile(w)
		})
	})
	if err != nil {
		return err
	}
	if c.JSON {
		return asJSON(console.Out)
	}
	if len(c.Output) == 0 {
		asText(console.Out)
	}
	return nil
}
