package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestSweepOutlivesAKill(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table.csv")
	sweep := func(values string) *exec.Cmd {
		return exec.Command("efgc", "sweep", "liars_dice", "--each", "sides="+values, "--iters", "20000", "--threads", "1", "-o", path)
	}
	// The last value takes thousands of times as long as the others.
	killed := sweep("1,2,7")
	if err := killed.Start(); err != nil {
		t.Fatal(err)
	}
	var before []byte
	for deadline := time.Now().Add(time.Minute); strings.Count(string(before), "\n") < 3 && time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		before, _ = os.ReadFile(path)
	}
	killed.Process.Kill()
	killed.Wait()

	// A spreadsheet has saved the table since, with a note of the user's.
	lines := strings.Split(strings.TrimSpace(string(before)), "\n")
	if len(lines) != 3 {
		t.Fatalf("the table has\n%s", before)
	}
	lines[0], lines[1] = lines[0]+",note", lines[1]+",mine"
	if err := os.WriteFile(path, []byte("\uFEFF"+strings.ReplaceAll(strings.Join(lines, "\r\n"), ",", ";")), 0o666); err != nil {
		t.Fatal(err)
	}
	execute(t, sweep("1..3"))
	after := strings.Split(strings.TrimSpace(string(contents(t, path))), "\n")
	timed := func(line string) string { return strings.Join(strings.Split(line, ",")[:5], ",") }
	if len(after) != 4 || timed(after[1]) != timed(lines[1]) || timed(after[2]) != timed(lines[2]) ||
		!strings.HasSuffix(after[1], ",mine") || !strings.HasPrefix(after[3], "3,") {
		t.Errorf("the table went from\n%sto\n%s", before, strings.Join(after, "\n"))
	}
}
