package main

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/gamefile"
	"github.com/efgc/efgc/internal/report"
	"github.com/efgc/efgc/internal/study"
	"github.com/efgc/efgc/internal/study/spots"
	"github.com/efgc/efgc/internal/system/safefile"
)

type reportCommand struct {
	Output       cli.Paths `short:"o" placeholder:"FILE" help:"The page to write; by default, the game's file name with .html. Repeatable."`
	Trace        cli.Word  `placeholder:"FILE" help:"With STRATEGY, plot this trace of efgc solve. Without, save the run's trace here."`
	MaxPageBytes cli.Size  `name:"max-page-bytes" placeholder:"SIZE" group:"Limits" help:"Leave out the later and rarer lines of play beyond this size; 32MiB by default."`
	lineFlag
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
		"efgc report leduc strategy.json --trace trace.csv",
		"efgc report leduc strategy.json --at 'p1:raise p2:call'")
}

func (c *reportCommand) Run(console *cli.Console) error {
	name := filepath.Base(c.Game)
	if len(c.Output) == 0 {
		c.Output = cli.Paths{cli.Word(strings.TrimSuffix(name, filepath.Ext(name)) + ".html")}
	}
	if err := c.check(); err != nil {
		return err
	}
	c.adopt(c.Borrowing, c.Strategy)
	s, err := c.study(console)
	if err != nil {
		return err
	}
	page := &report.Report{Study: s, Command: c.command(), MaxBytes: int64(c.MaxPageBytes)}
	var verdict error
	if c.Strategy == "" {
		// A mistake in the line should not wait for the solving.
		if page.Root, err = c.root(s); err == nil {
			verdict, err = c.solve(console, page)
		}
	} else {
		page.Origin = "The strategy is from " + filepath.Base(c.Strategy) + "."
		if err = c.load(page, c.Strategy, string(c.Trace)); err == nil {
			page.Root, err = c.root(s)
		}
	}
	if err != nil {
		return err
	}
	return cmp.Or(c.write(console, page), verdict)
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

func (c *reportCommand) root(s *study.Study) (*spots.Spot, error) {
	spot, err := c.find(s)
	if err == nil && spot.Ends {
		err = cli.Usagef("--at: nobody decides after %s, so there is nothing to explore; efgc show gives its value", spots.Spell(spot.Line()))
	}
	return spot, err
}

// command is this one with no --at, and with another name for the page.
func (c *reportCommand) command() string {
	const suffix = "-line"
	ownFlag, plain := regexp.MustCompile(`^(--at|--output|-o)(=|$)|^-o`), regexp.MustCompile(`^[\w@%+=:,./-]+$`)
	var args []string
	for i := 1; i < len(os.Args); i++ {
		if arg := os.Args[i]; !ownFlag.MatchString(arg) {
			args = append(args, arg)
		} else if arg == "--at" || arg == "--output" || arg == "-o" {
			i++
		}
	}
	extension := filepath.Ext(string(c.Output[0]))
	args = append(args, "-o", strings.TrimSuffix(string(c.Output[0]), extension)+suffix+extension)
	for i, arg := range args {
		if !plain.MatchString(arg) {
			args[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return "efgc " + strings.Join(args, " ")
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
	verdict = flags.Solve(console, page.Study.Game, c.Memory)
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
	return adoptFile(page.Study, c.Borrowing, strategy)
}

func baseNames(paths cli.Paths) string {
	names := paths.Strings()
	for i, path := range names {
		names[i] = filepath.Base(path)
	}
	return strings.Join(names, " and ")
}

func (c *reportCommand) write(console *cli.Console, r *report.Report) error {
	if err := console.Out.Flush(); err != nil {
		return err
	}
	if r.Study.IsLarge() {
		console.Progress("writing the page")
	}
	page, err := r.Page()
	if err != nil {
		return err
	}
	if coverage := page.Coverage(); coverage.Partial {
		console.Note("the page has room for only %s; start later with --at, or raise the limit with --max-page-bytes", cli.Plural(coverage.Included, "spot"))
	}
	return c.Output.Each(func(path string) error {
		err := safefile.Write(path, func(w *bufio.Writer) error { return page.Write(w) })
		if err == nil {
			console.Note("wrote %s", path)
		}
		return err
	})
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
