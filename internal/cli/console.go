package cli

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"
	"unicode"

	"github.com/efgc/efgc/solver"
)

// Console is where a command speaks: results on Out, all else on standard error.
type Console struct {
	Program string
	// Out keeps its first error, which Finish reports.
	Out *bufio.Writer

	err      io.Writer
	terminal bool
	shown    int // the width of the progress line on a terminal
}

// NewConsole uses the process's standard streams.
func NewConsole(program string) *Console {
	return &Console{Program: program, Out: bufio.NewWriter(os.Stdout), err: os.Stderr, terminal: isTerminal(os.Stderr)}
}

func isTerminal(file *os.File) bool {
	info, err := file.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 || os.Getenv("TERM") == "dumb" {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

// Note tells the user something on the side.
func (c *Console) Note(format string, args ...any) {
	c.EndProgress()
	fmt.Fprintf(c.err, "%s: %s\n", c.Program, fmt.Sprintf(format, args...))
}

// Warn is Note for what may be a mistake.
func (c *Console) Warn(message string) { c.Note("warning: %s", message) }

// ProgressEvery is how often Progress should be called.
func (c *Console) ProgressEvery() time.Duration {
	if c.terminal {
		return 250 * time.Millisecond
	}
	return 5 * time.Second
}

// Progress rewrites one line of a terminal, and adds a line to a log.
func (c *Console) Progress(line string) {
	if !c.terminal {
		fmt.Fprintln(c.err, line)
		return
	}
	fmt.Fprintf(c.err, "\r%-*s", c.shown, line)
	c.shown = len(line)
}

// EndProgress erases the progress line.
func (c *Console) EndProgress() {
	if c.shown > 0 {
		fmt.Fprintf(c.err, "\r%*s\r", c.shown, "")
		c.shown = 0
	}
}

// JSON prints a value on one line.
func (c *Console) JSON(value any) error { return json.NewEncoder(c.Out).Encode(value) }

// The exit statuses, besides 0.
const (
	badInput   = 1
	badUsage   = 2
	gapMissing = 3
)

type exitError struct {
	error
	status int
}

func (e exitError) Unwrap() error { return e.error }

// Usagef is fmt.Errorf for a mistake on the command line.
func Usagef(format string, args ...any) error {
	return exitError{fmt.Errorf(format, args...), badUsage}
}

// Finish reports how a command ended, and returns its exit status.
func (c *Console) Finish(err error) int {
	c.EndProgress()
	if failed := c.Out.Flush(); err == nil {
		err = failed
	}
	if err == nil {
		return 0
	}
	// Editors look for file:line: at the start of a line.
	if placed, _ := regexp.MatchString(`^.+?:\d+:`, err.Error()); placed {
		fmt.Fprintln(c.err, strings.TrimRight(err.Error(), "\n"))
	} else {
		c.Note("%v", err)
	}
	if exit, ok := errors.AsType[exitError](err); ok {
		return exit.status
	}
	if _, ok := errors.AsType[*solver.OptionError](err); ok {
		return badUsage
	}
	return badInput
}

// Interruptible returns a context that the first Ctrl-C, or a request to
// terminate, cancels. A second one ends the process as usual.
func Interruptible() (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// Printable quotes a name that would otherwise be invisible, or upset a terminal.
func Printable(name string) string {
	if name == "" || strings.ContainsFunc(name, unicode.IsControl) {
		return strconv.Quote(name)
	}
	return name
}
