// Efgc compiles and solves two-player zero-sum games of imperfect information.
// docs/cli.md is its manual.
package main

import (
	"os"
	"reflect"

	"github.com/alecthomas/kong"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/system/limit"
)

type commands struct {
	Solve   solveCommand   `cmd:"" help:"Solve a game."`
	Build   buildCommand   `cmd:"" help:"Build a native solver for a game."`
	Gen     genCommand     `cmd:"" help:"Generate a Go package for a game."`
	Info    infoCommand    `cmd:"" help:"Show a game's parameters, sizes, layout and memory."`
	Check   checkCommand   `cmd:"" help:"Look for mistakes in games."`
	Fmt     fmtCommand     `cmd:"" help:"Lay out game files in the standard way."`
	Export  exportCommand  `cmd:"" help:"Write a game in Gambit's format."`
	Eval    evalCommand    `cmd:"" help:"Judge strategies by best responses."`
	Show    showCommand    `cmd:"" help:"Print a strategy's figures after a line of play."`
	Report  reportCommand  `cmd:"" help:"Write a page to explore a strategy."`
	Sweep   sweepCommand   `cmd:"" help:"Solve a game for many values of its parameters."`
	Compare compareCommand `cmd:"" help:"Run several methods on a game, and plot them."`
	Bench   benchCommand   `cmd:"" help:"Time the parts of an iteration."`
	Version versionCommand `cmd:"" help:"Print the version."`

	VersionFlag kong.VersionFlag `name:"version" hidden:""`
}

const description = `Compile and solve two-player zero-sum games of imperfect information.

GAME is a file in the game language or in a Gambit format, or the name of a shipped game: ${shipped}.

Example:

    efgc solve kuhn`

func main() {
	cli.Supervise()
	limit.ConfineGarbage()
	console := cli.NewConsole("efgc")
	os.Exit(console.Finish(run(console, os.Args[1:])))
}

func newParser() *kong.Kong {
	return kong.Must(&commands{},
		kong.Name("efgc"), kong.Description(description),
		kong.Vars{"version": version(), "shipped": shippedGames()},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}))
}

func run(console *cli.Console, args []string) error {
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	parser := newParser()
	watchFlags(parser, &cli.Doubts{Warn: console.Warn})
	command, err := parser.Parse(args)
	switch {
	case len(args) == 0:
		return cli.Usagef("name a command, as in efgc solve kuhn; efgc --help lists them")
	case err != nil:
		return cli.Usagef("%w; see efgc --help", err)
	}
	return command.Run(console)
}

// watchFlags has kong set every flag by way of doubts.
func watchFlags(parser *kong.Kong, doubts *cli.Doubts) {
	for _, command := range parser.Model.Children {
		for _, flag := range command.Flags {
			mapper := flag.Mapper
			flag.Mapper = kong.MapperFunc(func(ctx *kong.DecodeContext, field reflect.Value) error {
				written := ctx.Scan.Peek().String()
				if flag.IsBool() && ctx.Scan.Peek().Type != kong.FlagValueToken {
					written = "true"
				}
				return doubts.Set("--"+flag.Name, written, field, func() error { return mapper.Decode(ctx, field) })
			})
		}
	}
}

// example ends a command's help.
func example(lines ...string) string {
	text := "Example:\n"
	for _, line := range lines {
		text += "\n    " + line
	}
	return text
}
