package efgc_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// floors lists the module's folders from the ground up. A package may import
// its own folder and those on lower floors. Tests may import anything.
var floors = [][]string{
	{"internal/system", "internal/removal"},
	{"internal/cards", "internal/game", "internal/theory", "games", "kernel"},
	{"internal/plan", "internal/codegen"},
	{"lang", "compiler", "solver"},
	{"internal/gamefile", "internal/cli", "internal/compare", "internal/study", "generated"},
	{".", "internal/report", "solver/cli"},
	{"cmd", "python", "internal/testkit"},
	{"internal/tools"},
}

// floorOf finds the longest listed folder that holds a package.
func floorOf(path string) (floor int, folder string) {
	floor = -1
	for i, folders := range floors {
		for _, f := range folders {
			if (path == f || strings.HasPrefix(path, f+"/")) && len(f) > len(folder) {
				floor, folder = i, f
			}
		}
	}
	return floor, folder
}

func TestImportsRunDownward(t *testing.T) {
	listing, err := exec.Command("go", "list", "-tags", "efgc_mpi", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(strings.ReplaceAll(string(listing), "github.com/efgc/efgc", "@")) {
		paths := slices.DeleteFunc(strings.Fields(line), func(path string) bool { return path[0] != '@' })
		for i, path := range paths {
			paths[i] = strings.Replace(strings.TrimPrefix(path, "@/"), "@", ".", 1)
		}
		floor, folder := floorOf(paths[0])
		if floor < 0 {
			t.Errorf("%s is on no floor; add its folder to the list", paths[0])
			continue
		}
		for _, imported := range paths[1:] {
			if below, other := floorOf(imported); other != folder && below >= floor {
				t.Errorf("%s imports %s, which is not on a lower floor", paths[0], imported)
			}
		}
	}
}
