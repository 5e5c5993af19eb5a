package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/compare"
	"github.com/efgc/efgc/internal/system/safefile"
	"github.com/efgc/efgc/solver"
)

type compareCommand struct {
	Methods methods    `name:"method" short:"m" placeholder:"FLAGS" help:"A method, as the solver's flags in one argument; --algo can be left off. Repeatable."`
	Outputs cli.Paths  `name:"output" short:"o" placeholder:"FILE" help:"Save the traces as .csv, or a log-log plot as .svg or .png. Repeatable."`
	XAxis   cli.Choice `name:"x-axis" enum:"iterations,time" default:"iterations" help:"The plot's horizontal axis: iterations or time."`
	YAxis   cli.Choice `name:"y-axis" enum:"gap,regret" default:"gap" help:"The plot's vertical axis: gap or regret."`
	Regret  bool       `name:"regret" help:"Report the sum of the players' regrets."`
	cli.Contest
	gameArgs
}

func (*compareCommand) Help() string {
	return example(
		"efgc compare leduc -o leduc.svg -o leduc.csv",
		"efgc compare leduc -m cfr+ -m 'oftrl --eta 200' --iters 10000 --y-axis regret -o regret.png")
}

type methods []string

var defaultMethods = methods{"cfr", "cfr+", "dcfr", "pcfr+", "oomd", "oftrl", "oomd --weights adaptive", "omd --weights adaptive", "auto"}

// Decode takes a value even if it begins with dashes, which kong would take for a flag.
func (m *methods) Decode(ctx *kong.DecodeContext) error {
	token := ctx.Scan.Pop()
	if token.IsEOL() {
		return errors.New("expected a method, such as cfr+ or 'oftrl --eta 200'")
	}
	*m = append(*m, strings.TrimPrefix(fmt.Sprint(token.Value), "="))
	return nil
}

var (
	measures = map[cli.Choice]compare.Measure{"iterations": compare.Iterations, "time": compare.Seconds, "gap": compare.Gap, "regret": compare.RegretSum}
	formats  = map[string]func(compare.Plot, io.Writer) error{".csv": compare.Plot.WriteCSV, ".svg": compare.Plot.WriteSVG, ".png": compare.Plot.WritePNG}
)

func formatOf(path cli.Word) func(compare.Plot, io.Writer) error {
	return formats[strings.ToLower(filepath.Ext(string(path)))]
}

// check returns the methods, once nothing is wrong with them or the outputs.
func (c *compareCommand) check(console *cli.Console) (entrants []cli.Entrant, err error) {
	if len(c.Methods) == 0 {
		c.Methods = defaultMethods
	}
	c.Regret = c.Regret || c.YAxis == "regret"
	for _, written := range c.Methods {
		entrant, err := c.Enter(console, written, c.Memory)
		if err != nil {
			return nil, err
		}
		entrant.Options.Regret = c.Regret
		entrants = append(entrants, entrant)
	}
	for _, output := range c.Outputs {
		if formatOf(output) == nil {
			return nil, cli.Usagef("-o %s: the name must end in .csv, .svg or .png", output)
		}
	}
	return entrants, cli.CheckOutputs(c.inputs(), append([]cli.Word{c.CPUProfile}, c.Outputs...)...)
}

func (c *compareCommand) Run(console *cli.Console) error {
	entrants, err := c.check(console)
	if err != nil {
		return err
	}
	plan, err := c.compile(console)
	if err != nil {
		return err
	}
	game := solver.FromPlan(plan)
	comparison := &compare.Comparison{Title: cli.Title(game), Regret: c.Regret}
	// Whatever fails, the runs that finished are still worth having.
	if err = c.Contest.Run(console, game, entrants, comparison.Add); len(comparison.Runs) == 0 {
		return err
	}
	plot := compare.Plot{Comparison: comparison, X: measures[c.XAxis], Y: measures[c.YAxis]}
	for _, output := range c.Outputs {
		err = errors.Join(err, safefile.Write(string(output), func(w *bufio.Writer) error { return formatOf(output)(plot, w) }))
	}
	fmt.Fprintf(console.Out, "%s\n\n", comparison.Title)
	return errors.Join(err, comparison.WriteTable(console.Out))
}
