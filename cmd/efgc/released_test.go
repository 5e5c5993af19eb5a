package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/games"
	"github.com/efgc/efgc/internal/testkit/fixture"
)

// The files there stand for users' own: never write them again.
const storedV1, gamesV1 = "../../testdata/v1/stored", "../../testdata/v1/games"

// commandV1 is a command on stored files, and what version 1 printed for it under --json.
type commandV1 struct {
	Command string
	Result  map[string]any
}

func commandsV1(t *testing.T) (commands []commandV1) {
	if err := json.Unmarshal(contents(t, storedV1, "results.json"), &commands); err != nil {
		t.Fatal(err)
	}
	return commands
}

// A file must open with its game as version 1 had it, and with the game of that name that ships today.
func TestVersion1Files(t *testing.T) {
	for i, c := range commandsV1(t) {
		args := append(strings.Fields(c.Command), "--json")
		folders := map[string][]string{"frozen": {storedV1, gamesV1}}
		if _, err := fs.Stat(games.Files, args[1]); err == nil {
			folders["shipped"] = []string{storedV1}
		}
		for how, folders := range folders {
			t.Run(fmt.Sprint(i, "/", how), func(t *testing.T) {
				cmd := exec.Command("efgc", args...)
				cmd.Dir = copyOf(t, folders...)
				var got map[string]any
				if err := json.Unmarshal([]byte(execute(t, cmd)), &got); err != nil {
					t.Fatal(err)
				}
				if err := holds("", got, c.Result, c.tolerance()); err != nil {
					t.Errorf("efgc %s: %v", c.Command, err)
				}
			})
		}
	}
}

func (c commandV1) tolerance() float64 {
	if c.Result["precision"] == 32.0 {
		return 1e-4
	}
	return 1e-9
}

// flag returns the value of one of the command's flags, or "".
func (c commandV1) flag(name string) string {
	args := strings.Fields(c.Command)
	if i := slices.Index(args, name); i >= 0 {
		return args[i+1]
	}
	return ""
}

// Resuming a checkpoint and saving it at once must keep all of its state, even
// what would show only thousands of iterations later.
func TestVersion1CheckpointsResumeWhole(t *testing.T) {
	for _, c := range commandsV1(t) {
		name := c.flag("--checkpoint")
		if name == "" || c.Result["iterations"] != c.Result["resumed_at"] {
			continue
		}
		cmd := exec.Command("efgc", strings.Fields(c.Command)...)
		cmd.Dir = copyOf(t, storedV1, gamesV1)
		execute(t, cmd)
		before, after := checkpointState(t, storedV1, name), checkpointState(t, cmd.Dir, name)
		if after["nanoseconds"].(float64) < before["nanoseconds"].(float64) {
			t.Errorf("%s: the time so far was lost", name)
		}
		delete(before, "nanoseconds")
		if err := holds("", after, before, c.tolerance()); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// A field that is zero in every checkpoint could be lost without any test failing.
func TestVersion1CheckpointsUseEveryField(t *testing.T) {
	used, methods := map[string]bool{}, map[string]bool{}
	var all []byte
	for _, c := range commandsV1(t) {
		if name := c.flag("--checkpoint"); name != "" {
			state := checkpointState(t, storedV1, name)
			markUsed(used, "", state)
			for _, field := range []string{"algorithm", "weighting"} {
				methods[fmt.Sprint(field, state["method"].(map[string]any)[field])] = true
			}
			all = append(all, contents(t, storedV1, name)...)
		}
	}
	// Version 1 never recorded these two.
	delete(used, ".checked.nanoseconds")
	delete(used, ".checked.regrets")
	for path, isUsed := range used {
		if !isUsed {
			t.Errorf("no checkpoint sets %s", path)
		}
	}
	if len(methods) != 8+3 {
		t.Errorf("the checkpoints have %v, want eight algorithms and three weightings", slices.Sorted(maps.Keys(methods)))
	}
	for _, vector := range []string{"average", "best", "regrets", "centre", "current", "prediction", "loss-sum"} {
		if !bytes.Contains(all, append([]byte{byte(len(vector))}, vector...)) {
			t.Errorf("no checkpoint has the vector %s", vector)
		}
	}
}

func checkpointState(t *testing.T, folder, name string) (state map[string]any) {
	data := contents(t, folder, name)
	start := max(0, bytes.Index(data, []byte(`{"options":`)))
	if err := json.NewDecoder(bytes.NewReader(data[start:])).Decode(&state); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return state
}

func markUsed(used map[string]bool, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			markUsed(used, path+"."+key, member)
		}
	case []any:
		for _, item := range value {
			markUsed(used, path, item)
		}
	case nil:
	default:
		used[path] = used[path] || value != 0.0 && value != false && value != ""
	}
}

// holds finds a part of the JSON value want that got lacks, or has otherwise. Got may have more members.
func holds(path string, got, want any, tolerance float64) error {
	same := false
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for key, member := range want {
			if err := holds(path+"."+key, object[key], member, tolerance); err != nil {
				return err
			}
		}
		return nil
	case []any:
		list, _ := got.([]any)
		for i := range min(len(list), len(want)) {
			if err := holds(path, list[i], want[i], tolerance); err != nil {
				return err
			}
		}
		same = len(list) == len(want)
	case float64:
		number, ok := got.(float64)
		same = ok && fixture.Close(number, want, tolerance)
	default:
		same = got == want
	}
	if !same {
		return fmt.Errorf("%s is %v, want %v", path, got, want)
	}
	return nil
}

// copyOf merges folders into a temporary one.
func copyOf(t *testing.T, folders ...string) string {
	merged := t.TempDir()
	for _, folder := range folders {
		if err := os.CopyFS(merged, os.DirFS(folder)); err != nil {
			t.Fatal(err)
		}
	}
	return merged
}

func contents(t *testing.T, elements ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(elements...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}
