package cli

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"
	"unicode"
	"unicode/utf8"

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
	// working says that the process has work to lose, and so must outlive its readers.
	working bool
	// unread, unless nil, is called on finding that nobody will read the result.
	unread func()
}

// NewConsole uses the process's standard streams.
func NewConsole(program string) *Console {
	surviveBrokenPipes()
	c := &Console{Program: program, err: os.Stderr, terminal: isTerminal(os.Stderr)}
	c.Out = bufio.NewWriter(standardOutput{c})
	return c
}

// standardOutput takes it for no fault when its reader leaves, as head does.
type standardOutput struct{ *Console }

func (out standardOutput) Write(data []byte) (int, error) {
	n, err := os.Stdout.Write(data)
	if !errors.Is(err, syscall.EPIPE) {
		return n, err
	}
	if !out.working {
		os.Exit(brokenPipe)
	}
	return len(data), nil
}

func sameFile(a, b *os.File) bool {
	first, errFirst := a.Stat()
	second, errSecond := b.Stat()
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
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
		if _, err := fmt.Fprintln(c.err, line); errors.Is(err, syscall.EPIPE) && c.unread != nil && sameFile(os.Stdout, os.Stderr) {
			c.unread()
		}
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
	brokenPipe = 141 // as a shell reports SIGPIPE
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

// Printable quotes a name that would otherwise be invisible, or upset a terminal.
func Printable(name string) string {
	if name == "" || strings.ContainsFunc(name, unicode.IsControl) {
		return strconv.Quote(name)
	}
	return name
}

// Brief is Printable for a value within a line.
func Brief(value string) string { return Shortened(value, 24) }

// Shortened is Printable, cut to a number of characters.
func Shortened(value string, longest int) string {
	runes := []rune(Printable(value[:min(len(value), (longest+1)*utf8.UTFMax)]))
	if len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return string(runes)
}
