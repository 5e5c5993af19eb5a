package main

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/efgc/efgc/cmd/efgc/internal/report"
	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/gamefile"
	"github.com/efgc/efgc/internal/system/safefile"
)

type reportCommand struct {
	Output       cli.Paths `short:"o" placeholder:"FILE" help:"The page to write; by default, the game's file name with .html. Repeatable."`
	Trace        cli.Word  `placeholder:"FILE" help:"With STRATEGY, plot this trace of efgc solve. Without, save the run's trace here."`
	MaxPageBytes cli.Size  `name:"max-page-bytes" placeholder:"SIZE" group:"Limits" help:"Leave out the later and rarer lines of play beyond this size; 32MiB by default."`
	cli.Borrowing
	reportSolving
	gameArgs
	Strategy string `arg:"" optional:"" help:"A strategy file of both players. Without one, the game is solved first."`
}

// reportSolving is the flags that apply only without a strategy file.
type reportSolving struct {
	Lock         cli.Paths `placeholder:"FILE" help:"Fix the infosets that this strategy file lists. Repeatable."`
	Checkpoint   cli.Word  `placeholder:"FILE" help:"Save the run here, and resume it if the file exists."`
	cli.Method   `group:"Method"`
	cli.Stopping `group:"Stopping, at whichever comes first"`
	cli.Machine  `group:"Machine"`
}

func (*reportCommand) Help() string {
	return "The page is one HTML file, with the convergence plot and a strategy explorer.\n\n" + example(
		"efgc report kuhn",
		"efgc report holdem --set board=KsTd7h4c --gap 0.1% -o turn.html",
		"efgc solve leduc -o strategy.json --trace trace.csv",
		"efgc report leduc strategy.json --trace trace.csv")
}

func (c *reportCommand) Run(console *cli.Console) error {
	name := filepath.Base(c.Game)
	if len(c.Output) == 0 {
		c.Output = cli.Paths{cli.Word(strings.TrimSuffix(name, filepath.Ext(name)) + ".html")}
	}
	if err := c.check(); err != nil {
		return err
	}
	page, err := c.expand(console)
	if err != nil {
		return err
	}
	page.MaxBytes = int64(c.MaxPageBytes)
	var verdict error
	if c.Strategy == "" {
		verdict, err = c.solve(console, page)
	} else {
		page.Origin = "The strategy is from " + filepath.Base(c.Strategy) + "."
		err = c.load(page, c.Strategy, string(c.Trace))
	}
	if err != nil {
		return err
	}
	return cmp.Or(c.Output.Each(func(path string) error { return writePage(console, page, path) }), verdict)
}

func (c *reportCommand) solving() *cli.Flags {
	return &cli.Flags{
		Method: c.Method, Stopping: c.Stopping, Machine: c.Machine,
		Files: cli.Files{Trace: c.Trace, Checkpoint: c.Checkpoint, Lock: c.Lock, Borrowing: c.Borrowing},
	}
}

func (c *reportCommand) check() error {
	if c.Strategy == "" {
		if err := c.solving().Check(c.inputs()...); err != nil {
			return err
		}
	} else if !reflect.ValueOf(c.reportSolving).IsZero() {
		return cli.Usagef("the solver's flags are not used with a strategy file; leave out either them or %s", c.Strategy)
	}
	others := append(c.Lock.Strings(), c.Strategy, string(c.Trace), string(c.Checkpoint), string(c.CPUProfile))
	if err := cli.CheckOutputs(append(c.inputs(), others...), c.Output...); err != nil {
		return err
	}
	for _, output := range c.Output {
		switch strings.ToLower(filepath.Ext(string(output))) {
		case ".json", ".csv", ".bin":
			return cli.Usagef("%s is named like a strategy file, but -o here is the page; efgc solve -o saves a strategy", output)
		}
	}
	return nil
}

func (c *reportCommand) expand(console *cli.Console) (*report.Report, error) {
	defer console.EndProgress()
	source, err := c.read(console, c.Game)
	if err != nil {
		return nil, err
	}
	return report.New(source, int64(c.MaxMemory))
}

// solve runs efgc solve, with its progress and summary, and loads the files that
// it leaves. The verdict is how that command would have ended.
func (c *reportCommand) solve(console *cli.Console, page *report.Report) (verdict, err error) {
	scratch, err := os.MkdirTemp("", "efgc-report")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	flags := c.solving()
	strategy := filepath.Join(scratch, "strategy.bin")
	flags.Output = cli.Paths{cli.Word(strategy)}
	flags.Trace = cmp.Or(flags.Trace, cli.Word(filepath.Join(scratch, "trace.csv")))
	verdict = flags.Solve(console, page.Game, c.Memory)
	// A run that fell short of its gap still has a strategy to show.
	if _, err := os.Stat(strategy); err != nil {
		return nil, cmp.Or(verdict, err)
	}
	page.Origin = fmt.Sprintf("Solved with --algo %s.", cmp.Or(c.Algo, "auto"))
	if len(c.Lock) > 0 {
		page.Origin += fmt.Sprintf(" The infosets in %s were locked. The plot shows the gap of that restricted game, "+
			"and the figures here are for the whole one.", baseNames(c.Lock))
	}
	return verdict, c.load(page, strategy, string(flags.Trace))
}

func (c *reportCommand) load(page *report.Report, strategy, trace string) (err error) {
	if page.Trace, err = readTrace(trace); err != nil {
		return err
	}
	if page.Strategy, err = c.Load(page.Game, strategy); err != nil {
		return err
	}
	if err := cmp.Or(page.Strategy.Complete(1), page.Strategy.Complete(2)); err != nil {
		return fmt.Errorf("%s: %w", strategy, err)
	}
	return nil
}

func baseNames(paths cli.Paths) string {
	names := paths.Strings()
	for i, path := range names {
		names[i] = filepath.Base(path)
	}
	return strings.Join(names, " and ")
}

func writePage(console *cli.Console, page *report.Report, path string) error {
	const slowToWrite = 500_000
	if err := console.Out.Flush(); err != nil {
		return err
	}
	if infosets, _ := page.Game.Size(); infosets[0]+infosets[1] > slowToWrite {
		console.Progress("writing the page")
	}
	var coverage report.Coverage
	err := safefile.Write(path, func(w *bufio.Writer) (err error) {
		coverage, err = page.Write(w)
		return err
	})
	if err != nil {
		return err
	}
	if coverage.Partial() {
		console.Note("the page has room for %d of the game's %d spots; raise the limit with --max-page-bytes", coverage.Included, coverage.Spots)
	}
	console.Note("wrote %s", path)
	return nil
}

func readTrace(path string) ([]report.Point, error) {
	if path == "" {
		return nil, nil
	}
	data, err := gamefile.Read(path, 0)
	if err != nil {
		return nil, err
	}
	return report.ParseTrace(path, data)
}
