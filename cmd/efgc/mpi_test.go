//go:build unix

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/efgc/efgc/internal/testkit/fixture"
)

// alone stands for a number of ranks to run the program without mpirun.
const alone = 0

// mpiSolver is the path of a solver that was built with --mpi.
type mpiSolver string

func buildForMPI(t *testing.T, game string) mpiSolver {
	t.Helper()
	fixture.NeedMPI(t)
	binary := filepath.Join(t.TempDir(), "solver")
	execute(t, exec.Command("efgc", append([]string{"build", "--mpi", "-o", binary}, strings.Fields(game)...)...))
	return mpiSolver(binary)
}

// job is a run in a folder, where each rank leaves its process's number in the file pid.RANK.
type job struct {
	*exec.Cmd
	stdout, stderr strings.Builder
}

func (s mpiSolver) job(t *testing.T, dir string, ranks int, transport, flags string) *job {
	args := append([]string{string(s), "--json"}, strings.Fields(flags)...)
	if ranks != alone {
		args = slices.Concat(fixture.MPIRun(ranks, transport), []string{"--mca", "mpi_yield_when_idle", "1"},
			[]string{"sh", "-c", `echo $$ > pid.$OMPI_COMM_WORLD_RANK; exec "$0" "$@"`}, args)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	j := &job{Cmd: exec.CommandContext(ctx, args[0], args[1:]...)}
	j.Dir, j.Stdout, j.Stderr, j.WaitDelay = dir, &j.stdout, &j.stderr, 10*time.Second
	j.Cancel = func() error {
		t.Errorf("%v hung", j.Args)
		return j.Process.Signal(syscall.SIGTERM)
	}
	return j
}

func (j *job) signal(t *testing.T, rank int, signal os.Signal) {
	t.Helper()
	written, _ := os.ReadFile(filepath.Join(j.Dir, fmt.Sprint("pid.", rank)))
	pid, err := strconv.Atoi(strings.TrimSpace(string(written)))
	if err != nil {
		t.Fatal(err)
	}
	process, err := os.FindProcess(pid)
	if err == nil {
		err = process.Signal(signal)
	}
	if err != nil {
		t.Fatal(err)
	}
}

// results is all that a run printed and saved, but for the times and the threads.
type results struct {
	object map[string]json.RawMessage
	files  map[string][]byte
}

var secondsColumn = regexp.MustCompile(`(?m)^(\d+),[^,]+`)

func (j *job) results(t *testing.T) (r results, resumed bool) {
	t.Helper()
	if err := j.Run(); err != nil {
		t.Fatalf("%v: %v\n%s", j.Args, err, &j.stderr)
	}
	// This fails too if more than one rank printed.
	if err := json.Unmarshal([]byte(j.stdout.String()), &r.object); err != nil {
		t.Fatalf("%v in %s", err, &j.stdout)
	}
	_, resumed = r.object["resumed_at"]
	for _, key := range []string{"seconds", "threads", "resumed_at"} {
		delete(r.object, key)
	}
	r.files = map[string][]byte{}
	outputs, _ := filepath.Glob(filepath.Join(j.Dir, "out.*"))
	for _, path := range outputs {
		data, _ := os.ReadFile(path)
		if filepath.Ext(path) == ".trace" {
			data = secondsColumn.ReplaceAll(data, []byte("$1"))
		}
		r.files[filepath.Base(path)] = data
	}
	return r, resumed
}

func (r results) compare(t *testing.T, what string, want results) {
	t.Helper()
	if !reflect.DeepEqual(r.object, want.object) {
		t.Errorf("%s: got %s, want %s", what, r.object, want.object)
	}
	for name, data := range want.files {
		if !bytes.Equal(r.files[name], data) {
			t.Errorf("%s: %s differs", what, name)
		}
	}
	if len(want.files) == 0 {
		t.Errorf("%s: nothing was saved", what)
	}
}

func (s mpiSolver) checkIdentical(t *testing.T, flags, transport string, counts ...int) {
	t.Helper()
	want, _ := s.job(t, t.TempDir(), alone, "", flags).results(t)
	for _, ranks := range counts {
		got, _ := s.job(t, t.TempDir(), ranks, transport, flags).results(t)
		got.compare(t, fmt.Sprint(flags, " on ", ranks, " ranks"), want)
	}
}

func TestRanksOnAHoldemTurn(t *testing.T) {
	t.Parallel()
	solver := buildForMPI(t, "holdem --set board=KsTd7h4c --set bets=[1]")
	solver.checkIdentical(t, "--iters 50 -o out.bin", fixture.SharedMemory, 1, 2, 3)
	solver.checkIdentical(t, "--iters 10 --algo pcfr+ --precision 32 --threads 2 -o out.bin", fixture.LoopbackTCP, 2)
}

// A large game has its memory reclaimed between engines.
func TestRanksOnALargeGame(t *testing.T) {
	t.Parallel()
	solver := buildForMPI(t, "holdem --set board=KsTd7h4c --set bets=[1] --set range1=random --set range2=random")
	solver.checkIdentical(t, "--iters 3 -o out.bin", fixture.SharedMemory, 2)
}

func TestRanksOnMergedStates(t *testing.T) {
	t.Parallel()
	solver := buildForMPI(t, "dark_hex --set rows=2 --set columns=4")
	solver.checkIdentical(t, "--iters 8 --algo dcfr -o out.bin", fixture.SharedMemory, 2, 3)
}

func TestRanksOnSuitsThatAreAlike(t *testing.T) {
	t.Parallel()
	solver := buildForMPI(t, "holdem --set board=KsTs7h4h --set bets=[1] --set range1=TT+,AQs+ --set range2=JJ-77,KQs")
	solver.checkIdentical(t, "--iters 20 --precision 16 -o out.bin", fixture.SharedMemory, 2)
	solver.checkIdentical(t, "--iters 110 --algo oomd --weights adaptive -o out.bin", fixture.SharedMemory, 3)
}

func TestRanksOnLeduc13(t *testing.T) {
	t.Parallel()
	solver := buildForMPI(t, "leduc --set ranks=13")
	for name, test := range map[string]func(*testing.T, mpiSolver){
		"every method is identical": testEveryMethod, "a killed job resumes": testKilledRank,
		"a signal stops the job": testSignalledRank, "mpirun is signalled": testSignalledLauncher,
		"errors end the job": testErrorsOnRanks,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, solver)
		})
	}
}

func testEveryMethod(t *testing.T, solver mpiSolver) {
	solver.checkIdentical(t, "--gap 1e-4 -o out.json --trace out.trace", fixture.SharedMemory, 1, 2, 3)
	// The lock reaches into the trunk, and into the first rank's units and the last one's.
	dir := t.TempDir()
	solver.job(t, dir, alone, "", "--iters 3 -o rough.csv").results(t)
	rough, _ := os.ReadFile(filepath.Join(dir, "rough.csv"))
	lock := filepath.Join(dir, "lock.csv")
	rows := regexp.MustCompile(`(?m)^(player|2,\[7\]).*\n`).FindAll(rough, -1)
	if err := os.WriteFile(lock, bytes.Join(rows, nil), 0o666); err != nil || len(rows) < 100 {
		t.Fatalf("the lock has %d rows: %v", len(rows), err)
	}
	for i, method := range []string{
		"cfr --regret -o out.csv", "cfr+ --restart -o out.bin", "dcfr -o out.json --lock " + lock, "pcfr+ --average last -o out.bin",
		"omd --weights scaled --restart -o out.bin", "oomd --dgf entropy --eta 1 --regret -o out.bin",
		"ftrl --eta 2 --precision 32 -o out.bin", "oftrl --eta theory -o out.bin",
		"omd --weights adaptive -o out.bin", "mmd --temperature 0.01 -o out.bin",
	} {
		solver.checkIdentical(t, "--iters 110 --algo "+method, fixture.SharedMemory, 2+i%2)
	}
}

func testKilledRank(t *testing.T, solver mpiSolver) {
	const files = " -o out.bin --trace out.trace --checkpoint run"
	dir := t.TempDir()
	for _, kill := range []struct{ rank, of int }{{1, 2}, {0, 3}} {
		j := solver.job(t, dir, kill.of, fixture.SharedMemory, "--time 1h --checkpoint-every 5ms"+files)
		ended := startAndAwaitSave(t, j.Cmd, filepath.Join(dir, "run"))
		j.signal(t, kill.rank, os.Kill)
		if <-ended == nil || j.stdout.Len() > 0 {
			t.Errorf("the job outlived rank %d of %d: %s", kill.rank, kill.of, &j.stdout)
		}
	}
	look := solver.job(t, t.TempDir(), alone, "", "--iters 1"+files)
	if err := os.Link(filepath.Join(dir, "run"), filepath.Join(look.Dir, "run")); err != nil {
		t.Fatal(err)
	}
	look.results(t)
	flags := fmt.Sprint("--iters ", parseOutcome(t, look.stdout.String()).Resumed+500, files)
	want, _ := solver.job(t, t.TempDir(), alone, "", flags).results(t)
	// The second run finds the work done, and only carries it back to one process.
	for _, ranks := range []int{2, alone} {
		got, resumed := solver.job(t, dir, ranks, fixture.SharedMemory, flags).results(t)
		if got.compare(t, "after the kills", want); !resumed {
			t.Error("the run began afresh")
		}
	}
}

func testSignalledRank(t *testing.T, solver mpiSolver) {
	for rank, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		dir := t.TempDir()
		j := solver.job(t, dir, 2, fixture.SharedMemory, "--algo cfr --gap 1e-12 --time 1h -o out.bin --checkpoint run --checkpoint-every 10ms")
		ended := startAndAwaitSave(t, j.Cmd, filepath.Join(dir, "run"))
		j.signal(t, rank, signal)
		<-ended
		got := parseOutcome(t, j.stdout.String())
		saved := solverCommand{"efgc", "eval", "leduc", "--set", "ranks=13", filepath.Join(dir, "out.bin")}.run(t)
		if j.ProcessState.ExitCode() != 3 || got.Stopped != "interrupted" || !fixture.Close(saved.Gap, got.Gap, 1e-12) {
			t.Errorf("after %v to rank %d: %v with %+v, and the file has %+v", signal, rank, j.ProcessState, got, saved)
		}
	}
}

// The checkpoint is not due for an hour, so only the signal can have it written.
func testSignalledLauncher(t *testing.T, solver mpiSolver) {
	const flags = "--algo cfr --gap 1e-12 --time 1h -o out.bin --checkpoint run --checkpoint-every 1h"
	dir := t.TempDir()
	checkpoint := filepath.Join(dir, "run")
	resumesAt := func() int {
		return solverCommand{string(solver)}.run(t, "--algo", "cfr", "--iters", "1", "--checkpoint", checkpoint).Resumed
	}
	// signalled returns the job once it has ended, and the checkpoint from before the signal.
	signalled := func(signal os.Signal) (*job, []byte) {
		j := solver.job(t, dir, 2, fixture.SharedMemory, flags)
		ended := j.startAndAlarm(t, checkpoint)
		early := contents(t, checkpoint)
		j.Process.Signal(signal)
		<-ended
		return j, early
	}
	// After Ctrl-C the ranks go on for a second, so there is more to save.
	if j, early := signalled(os.Interrupt); bytes.Equal(contents(t, checkpoint), early) {
		t.Errorf("Ctrl-C left no new checkpoint\n%s", &j.stderr)
	}
	reached := resumesAt()
	os.Remove(filepath.Join(dir, "out.bin")) // there may have been time for it

	// A notice is no hurry, so all is written. It may come before any iteration has
	// followed the early checkpoint, which then stands: what counts is that none is lost.
	j, _ := signalled(syscall.SIGUSR1)
	got, kept := parseOutcome(t, j.stdout.String()), resumesAt()
	if reached == 0 || got.Resumed != reached || got.Iterations <= reached || kept != got.Iterations {
		t.Errorf("Ctrl-C kept %d iterations, and SIGUSR1 %d of %+v\n%s", reached, kept, got, &j.stderr)
	}
	saved := solverCommand{"efgc", "eval", "leduc", "--set", "ranks=13", filepath.Join(dir, "out.bin")}.run(t)
	if j.ProcessState.ExitCode() != 3 || !fixture.Close(saved.Gap, got.Gap, 1e-12) {
		t.Errorf("after SIGUSR1: %v with %+v, and the file has %+v", j.ProcessState, got, saved)
	}
}

// startAndAlarm starts a job, and sends rank 0 mpirun's first warning until it saves the checkpoint.
func (j *job) startAndAlarm(t *testing.T, checkpoint string) (ended chan error) {
	pid, saved := filepath.Join(j.Dir, "pid.0"), make(chan struct{})
	os.Remove(pid)
	defer close(saved)
	go func() {
		for {
			select {
			case <-saved:
				return
			case <-time.After(50 * time.Millisecond):
				written, _ := os.ReadFile(pid)
				if n, err := strconv.Atoi(strings.TrimSpace(string(written))); err == nil {
					syscall.Kill(n, syscall.SIGCONT)
				}
			}
		}
	}()
	return startAndAwaitSave(t, j.Cmd, checkpoint)
}

func (s mpiSolver) checkEnds(t *testing.T, ranks int, flags string, status int, message string) {
	t.Helper()
	j := s.job(t, t.TempDir(), ranks, fixture.SharedMemory, flags)
	j.Run()
	if output := j.stdout.String() + j.stderr.String(); j.ProcessState.ExitCode() != status || strings.Count(output, message) != 1 {
		t.Errorf("%s: want status %d and %q once, got %v and\n%s", flags, status, message, j.ProcessState, output)
	}
}

func testErrorsOnRanks(t *testing.T, solver mpiSolver) {
	solver.checkEnds(t, 2, "--time 30ms", 0, `"stopped":"time"`)
	solver.checkEnds(t, 2, "--algo cfr --eta 1", 2, "--eta is not used")
	solver.checkEnds(t, 2, "--max-memory 1", 1, "rank 0 needs")
	solver.checkEnds(t, 2, "--checkpoint pid.0", 1, "it is not a checkpoint")
	solver.checkEnds(t, 2, "--algo omd --eta 1e-300", 1, "too small to represent")
}

func TestGamesThatRanksCannotShare(t *testing.T) {
	t.Parallel()
	buildForMPI(t, "smallmatrix").checkEnds(t, 2, "", 1, "no cut into independent subtrees")
	buildForMPI(t, "leduc --set ranks=2 --set cap=1").checkEnds(t, 8, "", 1, "fewer than the 8 ranks")
}
