package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestHoldemWalkThrough(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../../docs/holdem.md")
	if err != nil {
		t.Fatal(err)
	}
	_, rest, _ := strings.Cut(string(page), "## From two ranges to a river decision\n")
	section, _, _ := strings.Cut(rest, "\n## ")
	steps := regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(section, -1)
	printed := []string{`exploitability +0\.[0-4]\d*% of the pot`, `(?s)AsKs.*\n *2c `, `pot=127`, `QhJh +\S+ +\S+ +\S+`}
	if len(steps) != len(printed) {
		t.Fatalf("the walk-through has %d steps", len(steps))
	}
	folder := t.TempDir()
	for i, step := range steps {
		shell := exec.Command("sh", "-ec", step[1])
		shell.Dir = folder
		if out := execute(t, shell); !regexp.MustCompile(printed[i]).MatchString(out) {
			t.Errorf("step %d does not print %s:\n%s", i+1, printed[i], out)
		}
	}
	if _, err := os.Stat(filepath.Join(folder, "river.html")); err != nil {
		t.Error(err)
	}
}
