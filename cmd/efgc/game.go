package main

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/gamefile"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/system/text"
	"github.com/efgc/efgc/lang"
)

// gameArgs is a game, as most commands take it.
type gameArgs struct {
	Game string `arg:"" help:"A game file, or the name of a shipped game."`
	gameFlags
}

type gameFlags struct {
	Set []string `name:"set" sep:"none" placeholder:"NAME=VALUE" help:"Set a parameter; NAME=@FILE reads the value from a file, and @FILE a setting from each line. Repeatable."`
	cli.Loading

	recorded []lang.Record
}

func openGame(console *cli.Console, path string, limits cli.FileLimits) (gamefile.File, error) {
	file, err := gamefile.Open(path, int64(limits.MaxFileBytes))
	if file.Shipped {
		console.Note("there is no file %s here, so this is the shipped game", file.Path)
	}
	return file, err
}

func shippedGames() string { return strings.Join(gamefile.Shipped(), ", ") }

// inputs lists the files that the game may come from.
func (g *gameArgs) inputs() []string {
	paths := []string{g.Game, g.Game + ".efg"}
	for _, written := range g.Set {
		if _, path, ok := strings.Cut(written, "=@"); ok {
			paths = append(paths, path)
		} else if path, ok := strings.CutPrefix(written, "@"); ok {
			paths = append(paths, path)
		}
	}
	return paths
}

// langOptions reads the settings.
func (f *gameFlags) langOptions(console *cli.Console) (lang.Options, error) {
	options := lang.Options{Records: f.recorded, Limits: f.Limits(), NoSymmetry: f.NoSymmetry(), Warn: console.Warn, Watch: loadingProgress(console)}
	for _, written := range f.Set {
		settings, err := f.settings(console, written)
		if err != nil {
			return options, err
		}
		for _, setting := range settings {
			warnOfRepeat(console, options.Settings, setting)
			options.Settings = append(options.Settings, setting)
		}
	}
	return options, nil
}

func warnOfRepeat(console *cli.Console, given []lang.Setting, setting lang.Setting) {
	for _, earlier := range slices.Backward(given) {
		if earlier.Name == setting.Name {
			if earlier.Value != setting.Value {
				console.Warn(fmt.Sprintf("--set %s is given more than once; %s replaces %s", setting.Name, cli.Brief(setting.Value), cli.Brief(earlier.Value)))
			}
			return
		}
	}
}

// read checks a game's text and applies the settings.
func (f *gameFlags) read(console *cli.Console, path string) (*lang.Source, error) {
	options, err := f.langOptions(console)
	if err != nil {
		return nil, err
	}
	file, err := openGame(console, path, f.FileLimits)
	if err != nil {
		return nil, err
	}
	source, err := lang.Read(file.Path, file.Data, options)
	if _, ok := errors.AsType[*lang.SettingError](err); ok {
		err = cli.Usagef("%w", err)
	}
	return source, err
}

// settings reads one --set.
func (f *gameFlags) settings(console *cli.Console, written string) (settings []lang.Setting, err error) {
	if path, ok := strings.CutPrefix(written, "@"); ok {
		lines, err := f.readLines(console, path)
		if err != nil {
			return nil, fmt.Errorf("--set: %w", err)
		}
		for _, line := range lines {
			setting, err := gamefile.Setting(line)
			if err != nil {
				return nil, fmt.Errorf("--set: %s: %w", path, err)
			}
			settings = append(settings, setting)
		}
		return settings, nil
	}
	setting, err := gamefile.Setting(written)
	if err != nil {
		return nil, cli.Usagef("--set: %w", err)
	}
	if path, ok := strings.CutPrefix(setting.Value, "@"); ok {
		if setting.Value, err = f.readText(console, path); err != nil {
			return nil, fmt.Errorf("--set %s: %w", setting.Name, err)
		}
	}
	return []lang.Setting{setting}, nil
}

func (f *gameFlags) readText(console *cli.Console, path string) (string, error) {
	data, err := gamefile.Read(path, int64(f.MaxFileBytes))
	if err != nil {
		return "", err
	}
	decoded, warning, err := text.Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	if warning != "" {
		console.Warn(path + ": " + warning)
	}
	return strings.TrimSpace(decoded), nil
}

// readLines leaves out blank lines, and those that begin with #.
func (f *gameFlags) readLines(console *cli.Console, path string) (lines []string, err error) {
	contents, err := f.readText(console, path)
	for line := range strings.Lines(contents) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			lines = append(lines, line)
		}
	}
	return lines, err
}

func loadingProgress(console *cli.Console) func(stage string, done, total int64) error {
	due := time.Now().Add(max(console.ProgressEvery(), time.Second))
	return func(stage string, done, total int64) error {
		if now := time.Now(); now.After(due) {
			due = now.Add(console.ProgressEvery())
			console.Progress(cli.StageLine(stage, done, total))
		}
		return nil
	}
}

func (g *gameArgs) compile(console *cli.Console) (*plan.Plan, error) {
	defer console.EndProgress()
	source, err := g.read(console, g.Game)
	if err != nil {
		return nil, err
	}
	return g.compileSource(source)
}

func (f *gameFlags) compileSource(source *lang.Source) (*plan.Plan, error) {
	return gamefile.Compile(source, f.compileForm)
}

func (f *gameFlags) compileForm(form *game.Form) (*plan.Plan, error) {
	if form.Merged != nil {
		debug.SetGCPercent(2 * cli.ThriftyGCPercent) // factoring makes large arrays, which cost the collector little
	}
	return compiler.Compile(form)
}
