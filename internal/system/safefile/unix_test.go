//go:build unix

package safefile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestDanglingLinksAreFollowed(t *testing.T) {
	t.Chdir(t.TempDir())
	// From inside the linked folder, .. is real and not the folder that holds the link.
	if err := errors.Join(os.MkdirAll("real/inner", 0o777), os.Symlink("real/inner", "linked"),
		os.Symlink("../second", "real/inner/first"), os.Symlink("file", "real/second")); err != nil {
		t.Fatal(err)
	}
	if !Same("linked/first", "real/file") {
		t.Error("a link is not the same as the file that it would make")
	}
	if err := errors.Join(Probe("linked/first"), WriteBytes("linked/first", []byte("new"))); err != nil {
		t.Fatal(err)
	}
	holds(t, "real/file", "new", 3)
	if err := os.Symlink("loop", "loop"); err != nil || Probe("loop") == nil {
		t.Errorf("a link to itself can be written (%v)", err)
	}
}

func TestOwnerSurvives(t *testing.T) {
	path := earlierFile(t)
	if os.Chown(path, 1234, 5678) != nil {
		t.Skip("only root can give a file away")
	}
	if err := WriteBytes(path, []byte("later")); err != nil {
		t.Fatal(err)
	}
	info, _ := os.Stat(path)
	if stat := info.Sys().(*syscall.Stat_t); stat.Uid != 1234 || stat.Gid != 5678 {
		t.Errorf("the owner is %d:%d", stat.Uid, stat.Gid)
	}
}

func TestDescriptorsAreAppendedTo(t *testing.T) {
	path := earlierFile(t)
	log, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	if err := WriteBytes(fmt.Sprint("/dev/fd/", log.Fd()), []byte(", later")); err != nil {
		t.Fatal(err)
	}
	holds(t, path, "earlier, later", 1)
}

func TestTheFolderIsSyncedAfterTheRename(t *testing.T) {
	path, synced := earlierFile(t), ""
	defer func(plain func(string)) { syncFolder = plain }(syncFolder)
	syncFolder = func(folder string) {
		holds(t, path, "later", 1)
		synced = folder
	}
	if err := WriteBytes(path, []byte("later")); err != nil || !sameFolder(synced, filepath.Dir(path)) {
		t.Errorf("synced %q (%v)", synced, err)
	}
}

func TestAFileThatCannotBeReplacedIsOverwritten(t *testing.T) {
	path := earlierFile(t)
	defer func() { rename = os.Rename }()
	rename = func(string, string) error { return &os.LinkError{Err: syscall.EBUSY} }
	if err := WriteBytes(path, []byte("new")); err != nil {
		t.Fatal(err)
	}
	holds(t, path, "new", 1)
}
