//go:build unix

package main

import (
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/efgc/efgc/internal/testkit/fixture"
)

// endlessRun is a command that runs until it is stopped, in a folder of its own.
func endlessRun(t *testing.T, wrapper ...string) (cmd *exec.Cmd, stdout *strings.Builder) {
	cmd = append(solverCommand(wrapper), "efgc", "solve", "leduc").with(
		strings.Fields("--algo cfr --gap 1e-12 --time 1m -o s.csv --checkpoint run --checkpoint-every 1ms")...)
	stdout = new(strings.Builder)
	cmd.Dir, cmd.Stdout = t.TempDir(), stdout
	return cmd, stdout
}

func checkInterrupted(t *testing.T, cmd *exec.Cmd, stdout string) {
	t.Helper()
	got := parseOutcome(t, stdout)
	saved := solverCommand{"efgc", "eval", "leduc", filepath.Join(cmd.Dir, "s.csv")}.run(t)
	if cmd.ProcessState.ExitCode() != 3 || got.Stopped != "interrupted" || !fixture.Close(saved.Gap, got.Gap, 1e-12) {
		t.Errorf("%v with %+v, and the file has %+v", cmd.ProcessState, got, saved)
	}
}

func TestSignalsWriteTheOutputs(t *testing.T) {
	for name, signals := range map[string][]os.Signal{
		"Ctrl-C": {os.Interrupt}, "a batch system": {syscall.SIGUSR1}, "another": {syscall.SIGUSR2}, "CPU time": {syscall.SIGXCPU},
		"a closed terminal": {syscall.SIGHUP, syscall.SIGHUP}, "a logout": {syscall.SIGHUP, syscall.SIGTERM}, "timeout": {syscall.SIGTERM, syscall.SIGTERM},
	} {
		t.Run(name, func(t *testing.T) {
			// These tests may themselves be running under nohup.
			if signals[0] == syscall.SIGHUP && signal.Ignored(syscall.SIGHUP) {
				t.Skip("hangups are ignored here")
			}
			cmd, stdout := endlessRun(t)
			ended := startAndAwaitSave(t, cmd, filepath.Join(cmd.Dir, "run"))
			for _, sent := range signals {
				cmd.Process.Signal(sent)
				time.Sleep(time.Millisecond)
			}
			<-ended
			checkInterrupted(t, cmd, stdout.String())
		})
	}
}

// Under ulimit the command runs in a child, to which the signal must be passed.
func TestSignalsUnderUlimit(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux is asked for its limits")
	}
	cmd, stdout := endlessRun(t, "sh", "-c", `ulimit -d 500000; exec "$0" "$@"`)
	ended := startAndAwaitSave(t, cmd, filepath.Join(cmd.Dir, "run"))
	cmd.Process.Signal(syscall.SIGTERM)
	<-ended
	checkInterrupted(t, cmd, stdout.String())
}

func TestNohupKeepsARunGoing(t *testing.T) {
	cmd, stdout := endlessRun(t, "nohup")
	ended := startAndAwaitSave(t, cmd, filepath.Join(cmd.Dir, "run"))
	cmd.Process.Signal(syscall.SIGHUP)
	select {
	case <-ended:
		t.Fatal("a hangup ended the run")
	case <-time.After(200 * time.Millisecond):
	}
	cmd.Process.Signal(syscall.SIGTERM)
	<-ended
	checkInterrupted(t, cmd, stdout.String())
}

// brokenPipe is a pipe whose reader has left.
func brokenPipe(t *testing.T) *os.File {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	reader.Close()
	t.Cleanup(func() { writer.Close() })
	return writer
}

func TestARunOutlivesItsReaders(t *testing.T) {
	for _, both := range []bool{false, true} {
		var stdout strings.Builder
		cmd := exec.Command("efgc", "solve", "kuhn", "-o", "s.json")
		if cmd.Dir, cmd.Stdout, cmd.Stderr = t.TempDir(), &stdout, brokenPipe(t); both {
			cmd.Stdout = cmd.Stderr
		}
		if err := cmd.Run(); err != nil || !both && !strings.Contains(stdout.String(), "-0.05555") {
			t.Errorf("%v, after %s", err, &stdout)
		}
		if saved := (solverCommand{"efgc", "eval", "kuhn", filepath.Join(cmd.Dir, "s.json")}).run(t); saved.Gap > 1e-6 {
			t.Errorf("the file has %+v", saved)
		}
	}
}

func TestAListingEndsQuietlyWithItsReader(t *testing.T) {
	var stderr strings.Builder
	cmd := exec.Command("efgc", "export", "../../games/leduc.efg")
	cmd.Stdout, cmd.Stderr = brokenPipe(t), &stderr
	if cmd.Run(); cmd.ProcessState.ExitCode() != 141 || stderr.Len() > 0 {
		t.Errorf("%v, after %s", cmd.ProcessState, &stderr)
	}
}

func TestOutputsOnTheStandardStreams(t *testing.T) {
	dir := t.TempDir()
	cmd := exec.Command("sh", "-ec", `efgc solve kuhn --iters 3 --trace /dev/stdout > out
		echo earlier > log; efgc solve kuhn --iters 3 --trace /dev/stderr 2>> log; echo later >> log`)
	cmd.Dir = dir
	execute(t, cmd)
	for name, parts := range map[string][]string{
		"out": {"iterations,seconds,gap,value\n1,", "\n3,", "\ngame "},
		"log": {"earlier\n", "shipped game\n", "iterations,seconds,gap,value\n1,", "\n3,", "\nlater\n"},
	} {
		whole := string(contents(t, dir, name))
		rest, found := whole, false
		for _, part := range parts {
			if _, rest, found = strings.Cut(rest, part); !found {
				t.Fatalf("%s lacks %q in its place:\n%s", name, part, whole)
			}
		}
	}
}
