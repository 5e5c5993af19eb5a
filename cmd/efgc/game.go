package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/cli"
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
	Set []string `name:"set" sep:"none" placeholder:"NAME=VALUE" help:"Set a parameter; NAME=@FILE reads the value from a file. Repeatable."`
	cli.Loading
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
		}
	}
	return paths
}

// read checks a game's text and applies the settings.
func (f *gameFlags) read(console *cli.Console, path string) (*lang.Source, error) {
	options := lang.Options{Limits: f.Limits(), Warn: console.Warn, Progress: expansionProgress(console)}
	for _, written := range f.Set {
		setting, err := f.setting(console, written)
		if err != nil {
			return nil, err
		}
		for _, earlier := range slices.Backward(options.Settings) {
			if earlier.Name == setting.Name {
				if earlier.Value != setting.Value {
					console.Warn(fmt.Sprintf("--set %s is given more than once; %s replaces %s", setting.Name, cli.Brief(setting.Value), cli.Brief(earlier.Value)))
				}
				break
			}
		}
		options.Settings = append(options.Settings, setting)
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

func (f *gameFlags) setting(console *cli.Console, written string) (lang.Setting, error) {
	setting, err := gamefile.Setting(written)
	if err != nil {
		return setting, cli.Usagef("--set: %w", err)
	}
	path, ok := strings.CutPrefix(setting.Value, "@")
	if !ok {
		return setting, nil
	}
	data, err := gamefile.Read(path, int64(f.MaxFileBytes))
	if err != nil {
		return setting, fmt.Errorf("--set %s: %w", setting.Name, err)
	}
	value, warning, err := text.Decode(data)
	if err != nil {
		return setting, fmt.Errorf("--set %s: %s: %w", setting.Name, path, err)
	}
	if warning != "" {
		console.Warn(path + ": " + warning)
	}
	setting.Value = strings.TrimSpace(value)
	return setting, nil
}

func expansionProgress(console *cli.Console) func(nodes int64) {
	due := time.Now().Add(max(console.ProgressEvery(), time.Second))
	return func(nodes int64) {
		if now := time.Now(); now.After(due) {
			due = now.Add(console.ProgressEvery())
			console.Progress(fmt.Sprintf("expanding the game: %d nodes so far", nodes))
		}
	}
}

func (g *gameArgs) compile(console *cli.Console) (*plan.Plan, error) {
	defer console.EndProgress()
	source, err := g.read(console, g.Game)
	if err != nil {
		return nil, err
	}
	form, err := source.Form()
	if err != nil {
		return nil, err
	}
	return compiler.Compile(form)
}
