package main

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/efgc/efgc/cmd/efgc/internal/sweep"
	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/gamefile"
	"github.com/efgc/efgc/internal/study"
	"github.com/efgc/efgc/internal/system/safefile"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
)

type sweepCommand struct {
	Each       []string  `name:"each" sep:"none" required:"" placeholder:"NAME=VALUES" help:"A parameter's values: a list with commas, a span such as 3..13, or @FILE with one on each line. Repeatable."`
	Output     cli.Paths `short:"o" placeholder:"FILE" help:"Keep the table in this CSV file, and go on from the rows that it has. Repeatable."`
	Strategies cli.Word  `name:"strategies" placeholder:"DIR" help:"Save each row's strategy in this folder, as a .bin file named after its values."`
	cli.Series
	gameArgs
}

func (*sweepCommand) Help() string {
	return "It solves once for each combination of values. A row has the value, the gap, the time and the first mover's frequencies.\n\n" + example(
		"efgc sweep leduc --each ranks=3..13 -o ranks.csv",
		"efgc sweep holdem --each board=@flops.txt --each 'bets=[0.33],[0.75]' --gap 0.5% -o flops.csv")
}

// sweeper is a sweep under way.
type sweeper struct {
	*sweepCommand
	console *cli.Console
	file    gamefile.File
	options lang.Options
	axes    []sweep.Axis
	table   *sweep.Table
}

func (c *sweepCommand) Run(console *cli.Console) error {
	s := &sweeper{sweepCommand: c, console: console}
	combinations, err := s.prepare()
	if err != nil {
		return err
	}
	done := len(slices.DeleteFunc(slices.Clone(combinations), func(values []string) bool { return !s.finished(values) }))
	if done > 0 {
		console.Note("%s has %d of the %s already", strings.Join(c.Output.Strings(), " or "), done, cli.Plural(len(combinations), "row"))
	}
	err = c.Profiled(func() error { return s.run(combinations) })
	if len(c.Output) == 0 {
		err = errors.Join(err, s.table.Write(console.Out))
	}
	return err
}

// prepare finds whatever would fail every row.
func (s *sweeper) prepare() (combinations [][]string, err error) {
	inputs := s.inputs()
	for _, written := range s.Each {
		if _, path, ok := strings.Cut(written, "=@"); ok {
			inputs = append(inputs, path)
		}
	}
	if err := s.Check(inputs, s.Output); err != nil {
		return nil, err
	}
	if s.options, err = s.langOptions(s.console); err != nil {
		return nil, err
	}
	if s.file, err = openGame(s.console, s.Game, s.FileLimits); err != nil {
		return nil, err
	}
	for _, written := range s.Each {
		if err := s.addAxis(written); err != nil {
			return nil, err
		}
	}
	if combinations, err = sweep.Combinations(s.axes); err != nil {
		return nil, cli.Usagef("--each: %w", err)
	}
	if s.Strategies != "" {
		if err := os.MkdirAll(string(s.Strategies), 0o777); err != nil {
			return nil, err
		}
	}
	return combinations, s.openTable()
}

func (s *sweeper) addAxis(written string) error {
	setting, err := gamefile.Setting(written)
	if err != nil {
		return cli.Usagef("--each: %w", err)
	}
	axis := sweep.Axis{Name: setting.Name}
	if slices.ContainsFunc(s.axes, func(a sweep.Axis) bool { return a.Name == axis.Name }) ||
		slices.ContainsFunc(s.options.Settings, func(set lang.Setting) bool { return set.Name == axis.Name }) {
		return cli.Usagef("--each %s: that parameter is already given", axis.Name)
	}
	if path, ok := strings.CutPrefix(setting.Value, "@"); ok {
		if axis.Values, err = s.readLines(s.console, path); err != nil {
			return fmt.Errorf("--each %s: %w", axis.Name, err)
		}
	} else if axis.Values, err = sweep.Values(setting.Value); err != nil {
		return cli.Usagef("--each %s: %w", axis.Name, err)
	}
	if len(axis.Values) == 0 {
		return cli.Usagef("--each %s: there are no values", axis.Name)
	}
	err = s.refusal(axis)
	// [3,4,5] is a list of values, unless the parameter is itself such a list.
	if inner, bracketed := strings.CutPrefix(axis.Values[0], "["); err != nil && bracketed && len(axis.Values) == 1 {
		if axis.Values, _ = sweep.Values(strings.TrimSuffix(inner, "]")); len(axis.Values) > 0 && s.refusal(axis) == nil {
			err = nil
		}
	}
	s.axes = append(s.axes, axis)
	return err
}

// refusal is why the game takes none of an axis's values, or cannot be read at all.
func (s *sweeper) refusal(axis sweep.Axis) (err error) {
	for _, value := range axis.Values {
		options := s.options
		options.Settings, options.Warn = append(slices.Clip(options.Settings), lang.Setting{Name: axis.Name, Value: value}), nil
		_, err = lang.Read(s.file.Path, s.file.Data, options)
		refused, ok := errors.AsType[*lang.SettingError](err)
		switch {
		case !ok:
			return lang.Check(s.file.Path, s.file.Data, options.Limits)
		case refused.Setting.Name != axis.Name:
			return cli.Usagef("%w", err)
		}
		err = cli.Usagef("--each %s: %s", axis.Name, refused.Reason)
	}
	return err
}

func (s *sweeper) openTable() error {
	flags, err := s.Identity()
	if err != nil {
		return err
	}
	settings := map[string]string{}
	for _, setting := range s.options.Settings {
		settings[setting.Name] = setting.Value
	}
	// The letter keeps a spreadsheet from taking it for a number.
	digest := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %d", s.file.Data, settings, flags, len(s.axes)))
	s.table = sweep.NewTable(s.axes, fmt.Sprintf("x%x", digest[:4]))
	return s.Output.Each(s.goOnFrom)
}

func (s *sweeper) goOnFrom(path string) error {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil
	}
	contents, err := s.readText(s.console, path)
	if err == nil {
		err = s.table.Read(contents)
	}
	if err != nil {
		return fmt.Errorf("cannot go on from %s: %w; remove it or name another file to start afresh", path, err)
	}
	return nil
}

func (s *sweeper) finished(values []string) bool {
	_, ok := s.table.Finished(values)
	if ok && s.Strategies != "" {
		_, err := os.Stat(s.strategyPath(values))
		return err == nil
	}
	return ok
}

func (s *sweeper) run(combinations [][]string) error {
	failed, short := 0, 0
	for i, values := range combinations {
		if label := fmt.Sprintf("[%d/%d] %s", i+1, len(combinations), s.describe(values)); !s.finished(values) {
			err := s.solve(label, values)
			if errors.Is(err, cli.ErrInterrupted) {
				return errors.Join(s.save(true), cli.FellShort("interrupted at %s; with -o, the same command goes on from there", label))
			} else if err != nil {
				failed++
				s.table.Fail(values, err)
				s.console.Note("%s failed: %v", label, err)
			}
			if err := s.save(false); err != nil {
				return err
			}
		}
		if stop, ok := s.table.Finished(values); ok && s.Missed(stop) {
			short++
		}
	}
	switch err := s.save(true); {
	case err != nil:
		return err
	case failed > 0:
		return fmt.Errorf("%d of the %s failed", failed, cli.Plural(len(combinations), "row"))
	case short > 0:
		return cli.FellShort("%d of the %s stopped short of the gap", short, cli.Plural(len(combinations), "row"))
	}
	return nil
}

// save writes a file after every row, and a pipe or a device only after the last.
func (s *sweeper) save(last bool) error {
	return s.Output.Each(func(path string) error {
		if safefile.IsStream(path) != last {
			return nil
		}
		return safefile.Write(path, func(w *bufio.Writer) error { return s.table.Write(w) })
	})
}

func (s *sweeper) solve(label string, values []string) error {
	defer s.console.EndProgress()
	options := s.options
	options.Settings = slices.Clone(options.Settings)
	for i, axis := range s.axes {
		options.Settings = append(options.Settings, lang.Setting{Name: axis.Name, Value: values[i]})
	}
	options.Warn = func(message string) { s.console.Warn(label + ": " + message) }
	source, err := lang.Read(s.file.Path, s.file.Data, options)
	if err != nil {
		return err
	}
	solved, err := s.studyOf(source)
	if err != nil {
		return err
	}
	status, stop, err := s.solveInto(solved, label, values)
	if err != nil {
		return err
	}
	if _, err := solved.Compute(solved.NextSpots(solved.Spots.Root), false); err != nil {
		return err
	}
	var first *study.Summary
	if next, ok := solved.Next(solved.Spots.Root); ok {
		first = &next
	}
	s.table.Finish(values, status, stop, first)
	s.console.Note("%s: value %.6g, gap %.3g, %.3g s", label, status.Value, status.Gap, status.Elapsed.Seconds())
	return nil
}

// solveInto gives the study its strategy, and lets go of the solver's engine.
func (s *sweeper) solveInto(solved *study.Study, label string, values []string) (status solver.Status, stop solver.Stop, err error) {
	result, err := s.Solve(s.console, label, solved.Game, s.Memory)
	if err == nil && s.Strategies != "" {
		err = result.Strategy.Save(s.strategyPath(values))
	}
	if err != nil {
		return status, stop, err
	}
	return result.Status, result.Stop, solved.Adopt(result.Strategy)
}

func (s *sweeper) describe(values []string) string {
	var settings []string
	for i, axis := range s.axes {
		settings = append(settings, fmt.Sprintf("%s=%.40s", axis.Name, cli.Printable(values[i])))
	}
	return strings.Join(settings, " ")
}

func (s *sweeper) strategyPath(values []string) string {
	return filepath.Join(string(s.Strategies), sweep.FileName(values)+".bin")
}
