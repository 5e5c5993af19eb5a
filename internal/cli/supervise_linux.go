package cli

// Under ulimit -v, an allocation that fails ends a Go program with a stack trace
// that nothing inside it can catch. The solver's memory is known beforehand, but
// not that of every step of loading. So under such a limit the command runs in
// a child process, and the parent turns that crash into a refusal.

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"syscall"

	"github.com/efgc/efgc/internal/system/limit"
)

// crashVariable tells the child the descriptor for its crash.
const crashVariable = "EFGC_CRASH_DESCRIPTOR"

var outOfMemory = regexp.MustCompile(`out of memory|cannot allocate memory|pthread_create failed|failed to create new OS thread`)

// Supervise returns only in the process that should do the work. It may start
// the program afresh, so it must be the first thing that the program does.
func Supervise() {
	if descriptor, err := strconv.Atoi(os.Getenv(crashVariable)); err == nil {
		divertCrash(descriptor)
		return
	}
	room := limit.FreeRoom()
	self, err := os.Executable()
	if err != nil || room.Process >= room.Common() {
		return
	}
	// Where the C library is linked, it reserves 64 MiB for each thread, until none is left for a stack.
	if _, set := os.LookupEnv("MALLOC_ARENA_MAX"); !set {
		syscall.Exec(self, os.Args, append(os.Environ(), "MALLOC_ARENA_MAX=1"))
	}
	if child, crashes, err := startChild(self); err == nil {
		os.Exit(await(child, crashes, room))
	}
}

// await returns the status with which to exit.
func await(child *exec.Cmd, crashes *os.File, room limit.Room) int {
	crash, _ := io.ReadAll(crashes)
	child.Wait()
	status := child.ProcessState.ExitCode()
	if status != 0 && outOfMemory.Match(crash) {
		return NewConsole(filepath.Base(os.Args[0])).Finish(fmt.Errorf(
			"this needs more than the %s of memory that ulimit -v or -d leaves; the machine has %s free, so raising that limit may help",
			limit.Bytes(float64(room.Process)), limit.Bytes(float64(room.Common()))))
	}
	os.Stderr.Write(crash)
	if wait := child.ProcessState.Sys().(syscall.WaitStatus); wait.Signaled() {
		status = 128 + int(wait.Signal())
	}
	return status
}

// startChild runs this command again, with its streams, descriptors and signals.
func startChild(self string) (child *exec.Cmd, crashes *os.File, err error) {
	crashes, writer, err := os.Pipe()
	if err != nil {
		return nil, nil, err
	}
	defer writer.Close()
	// ExtraFiles would take the place of the user's own descriptors, and a duplicate is inherited.
	inherited, err := syscall.Dup(int(writer.Fd()))
	if err != nil {
		return nil, nil, err
	}
	defer syscall.Close(inherited)
	child = &exec.Cmd{
		Path: self, Args: os.Args, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr,
		Env:         append(os.Environ(), fmt.Sprint(crashVariable, "=", inherited)),
		SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	runtime.LockOSThread() // Pdeathsig follows the thread that started the child
	if err := child.Start(); err != nil {
		return nil, nil, err
	}
	signals := make(chan os.Signal, 4)
	signal.Notify(signals, append(heededNotices(), demands...)...)
	go func() {
		for received := range signals {
			child.Process.Signal(received)
		}
	}()
	return child, crashes, nil
}

// divertCrash gives descriptor 2, where the runtime writes, to the parent.
func divertCrash(descriptor int) {
	os.Unsetenv(crashVariable)
	defer syscall.Close(descriptor)
	stderr, err := syscall.Dup(2)
	if err != nil {
		return
	}
	syscall.CloseOnExec(stderr)
	diverted, os.Stderr = os.Stderr, os.NewFile(uintptr(stderr), "/dev/stderr")
	syscall.Dup3(descriptor, int(diverted.Fd()), 0)
}

// diverted keeps descriptor 2 from being closed by the collector.
var diverted *os.File
