package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/efgc/efgc/internal/testkit/fixture"
)

// TestMain puts this binary on PATH as efgc.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"efgc": main}) }

func TestScripts(t *testing.T) {
	cache := strings.TrimSpace(execute(t, exec.Command("go", "env", "GOCACHE")))
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GOCACHE", cache)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "near": near},
	})
}

// status N PROGRAM ARGS... runs a program, which must exit with status N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := err.(*exec.ExitError)
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("the exit status is %d, want %s", got, args[0])
	}
}

// near KEY WANT TOLERANCE checks a number in the JSON object on standard output.
func near(ts *testscript.TestScript, _ bool, args []string) {
	var object map[string]json.RawMessage
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &object))
	var got, want, tolerance float64
	_, err := fmt.Sscan(string(object[args[0]])+" "+args[1]+" "+args[2], &got, &want, &tolerance)
	if ts.Check(err); !fixture.Close(got, want, tolerance) {
		ts.Fatalf("%s is %v, want %v", args[0], got, want)
	}
}

// execute runs a command that must succeed, and returns its standard output.
func execute(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s%s", cmd, err, stdout, &stderr)
	}
	return string(stdout)
}

// outcome is the part of a solver's --json that tests look at.
type outcome struct {
	Iterations int
	Resumed    int     `json:"resumed_at"`
	RegretSum  float64 `json:"regret_sum"`
	Gap, Value float64
	Kernel     string
	Stopped    string
}

func parseOutcome(t *testing.T, stdout string) (o outcome) {
	t.Helper()
	if err := json.Unmarshal([]byte(stdout), &o); err != nil {
		t.Fatalf("%v in %s", err, stdout)
	}
	return o
}

// solverCommand is a way to solve one game: efgc solve, or a built binary.
type solverCommand []string

func (s solverCommand) with(flags ...string) *exec.Cmd {
	return exec.Command(s[0], slices.Concat(s[1:], []string{"--json"}, flags)...)
}

func (s solverCommand) run(t *testing.T, flags ...string) outcome {
	t.Helper()
	return parseOutcome(t, execute(t, s.with(flags...)))
}

// bothSolvers builds a game, and returns both ways to solve it.
func bothSolvers(t *testing.T, game string, settings ...string) map[string]solverCommand {
	t.Helper()
	args := []string{game}
	for _, setting := range settings {
		args = append(args, "--set", setting)
	}
	binary := filepath.Join(t.TempDir(), "solver.exe")
	execute(t, exec.Command("efgc", append([]string{"build", "-o", binary}, args...)...))
	return map[string]solverCommand{"solve": append(solverCommand{"efgc", "solve"}, args...), "built": {binary}}
}

func TestEveryHelpHasAnExample(t *testing.T) {
	for field := range reflect.TypeFor[commands]().Fields() {
		if _, ok := field.Tag.Lookup("cmd"); !ok {
			continue
		}
		name := strings.ToLower(field.Name)
		_, example, _ := strings.Cut(execute(t, exec.Command("efgc", name, "--help")), "Example:")
		if !strings.Contains(example, "efgc "+name) {
			t.Errorf("the help of %s has no example", name)
		}
	}
}

func TestManualHasEveryFlag(t *testing.T) {
	manual, err := os.ReadFile("../../docs/cli.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, command := range newParser().Model.Children {
		if !strings.Contains(string(manual), "efgc "+command.Name) {
			t.Errorf("docs/cli.md lacks efgc %s", command.Name)
		}
		for _, flag := range command.Flags {
			if !strings.Contains(string(manual), "--"+flag.Name) {
				t.Errorf("docs/cli.md lacks --%s of efgc %s", flag.Name, command.Name)
			}
		}
	}
}
