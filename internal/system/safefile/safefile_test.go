package safefile

import (
	"bufio"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func holds(t *testing.T, path, want string, files int) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != files {
		t.Errorf("the folder holds %v, want %d files", entries, files)
	}
}

func earlierFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := WriteBytes(path, []byte("earlier")); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFailureLeavesTheEarlierFile(t *testing.T) {
	path, full := earlierFile(t), errors.New("no space left")
	err := Write(path, func(w *bufio.Writer) error {
		w.Write(make([]byte, 1<<20))
		return full
	})
	if !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	holds(t, path, "earlier", 1)
}

func TestLinkAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions and links")
	}
	path := earlierFile(t)
	link := path + ".link"
	if err := errors.Join(os.Chmod(path, 0o600), os.Symlink(path, link), WriteBytes(link, []byte("later"))); err != nil {
		t.Fatal(err)
	}
	holds(t, path, "later", 2)
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o600 {
		t.Errorf("mode is %v", info.Mode())
	}
	if !Same(link, path) {
		t.Error("a link is not the same as its file")
	}
}

func TestProbe(t *testing.T) {
	path := earlierFile(t)
	abandoned, err := newDraft(path, document)
	if err = errors.Join(err, abandoned.Close(), Probe(path)); err != nil {
		t.Fatal(err)
	}
	holds(t, path, "earlier", 1)
	os.Chmod(path, 0o400)
	for bad, want := range map[string]string{
		path: "read-only", filepath.Dir(path): "is a folder", filepath.Join(path+"x", "y"): "folder does not exist",
	} {
		if err := Probe(bad); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Probe(%s) = %v, want %q", bad, err, want)
		}
	}
}

func TestSameNeedsNoFile(t *testing.T) {
	t.Chdir(t.TempDir())
	if !Same("a", "./a") || Same("a", "b") || Same(os.DevNull, os.DevNull) {
		t.Error("wrong answer")
	}
}
