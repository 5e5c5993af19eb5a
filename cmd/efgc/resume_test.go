package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// startAndAwaitSave starts a solver, and returns once it has saved the checkpoint anew, or has ended.
func startAndAwaitSave(t *testing.T, cmd *exec.Cmd, checkpoint string) (ended chan error) {
	t.Helper()
	earlier, _ := os.ReadFile(checkpoint)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	ended = make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	for len(ended) == 0 {
		if now, err := os.ReadFile(checkpoint); err == nil && !bytes.Equal(now, earlier) {
			break
		}
		time.Sleep(time.Millisecond)
	}
	return ended
}

func TestKilledRunsResumeToTheSameResult(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for how, solver := range bothSolvers(t, "leduc", "ranks=8") {
		for _, method := range []string{"", "--algo cfr+ --regret --precision 32", "--algo oomd --dgf entropy --restart"} {
			dir := t.TempDir()
			straight, resumed, checkpoint := filepath.Join(dir, "a.json"), filepath.Join(dir, "b.json"), filepath.Join(dir, "run")
			flags := append(strings.Fields(method), "--iters", "4000")
			want := solver.run(t, append(flags, "-o", straight)...)
			flags = append(flags, "-o", resumed, "--checkpoint", checkpoint, "--checkpoint-every", "100us")
			kills := 0
			for range 5 {
				cmd := solver.with(flags...)
				ended := startAndAwaitSave(t, cmd, checkpoint)
				time.Sleep(time.Duration(random.IntN(8000)) * time.Microsecond)
				cmd.Process.Kill()
				if <-ended != nil {
					kills++
				}
			}
			got := solver.run(t, append(flags, "--checkpoint-every", "1h")...)
			if want.Resumed = got.Resumed; got != want || got.Resumed == 0 || kills == 0 {
				t.Errorf("%s %s: after %d kills got %+v, want %+v", how, method, kills, got, want)
			}
			first, _ := os.ReadFile(straight)
			second, _ := os.ReadFile(resumed)
			if left, _ := os.ReadDir(dir); !bytes.Equal(first, second) || len(left) != 3 {
				t.Errorf("%s %s: the strategies differ, or drafts remain among %v", how, method, left)
			}
		}
	}
}
