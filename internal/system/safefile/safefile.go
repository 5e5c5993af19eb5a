// Package safefile writes files so that a full disk or a kill leaves either
// the earlier file or the whole new one.
package safefile

import (
	"bufio"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// Write replaces the file at path with what fill writes. The writer keeps its
// first error, so fill need not check. A link is followed, permissions and
// owner are kept, and a device, a pipe or a standard stream is written in place.
func Write(path string, fill func(*bufio.Writer) error) error {
	return explain(path, write(path, document, fill))
}

// WriteBytes is Write for contents that are already in memory.
func WriteBytes(path string, data []byte) error { return Write(path, filler(data)) }

// WriteProgram is WriteBytes for a file that can be run.
func WriteProgram(path string, data []byte) error {
	return explain(path, write(path, program, filler(data)))
}

// The permissions of new files, before the umask.
const (
	document fs.FileMode = 0o666
	program  fs.FileMode = 0o777
)

func filler(data []byte) func(*bufio.Writer) error {
	return func(w *bufio.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

func write(path string, mode fs.FileMode, fill func(*bufio.Writer) error) error {
	if stream := standardStream(path); stream != nil {
		return pour(stream, fill)
	}
	if IsStream(path) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return errors.Join(pour(file, fill), file.Close())
	}
	path = follow(path)
	draft, err := newDraft(path, mode)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	if err = pour(draft, fill); err == nil {
		err = draft.Sync()
	}
	if err = errors.Join(err, draft.Close()); err != nil {
		return err
	}
	err = rename(draft.Name(), path)
	if errors.Is(err, syscall.EBUSY) || errors.Is(err, syscall.EPERM) {
		return overwrite(path, draft.Name())
	}
	syncFolder(filepath.Dir(path))
	return err
}

// These are variables for the sake of tests.
var (
	rename = os.Rename
	// syncFolder makes a rename outlast a power cut, on the systems that can.
	syncFolder = func(path string) {
		if folder, err := os.Open(path); err == nil {
			folder.Sync()
			folder.Close()
		}
	}
)

// overwrite is the last resort for a file that can be written but not replaced:
// one mounted into a container, or another user's in a sticky folder.
func overwrite(path, draft string) error {
	source, err := os.Open(draft)
	if err != nil {
		return err
	}
	defer source.Close()
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, source)
	return errors.Join(err, file.Sync(), file.Close())
}

func pour(file *os.File, fill func(*bufio.Writer) error) error {
	w := bufio.NewWriterSize(file, 1<<18)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

// Probe reports whether Write could write path, and leaves the file as it is.
// It clears away the drafts of that file which killed runs left behind.
func Probe(path string) error {
	if IsStream(path) {
		return nil
	}
	target := follow(path)
	draft, err := newDraft(target, document)
	if err != nil {
		return explain(path, err)
	}
	draft.Close()
	folder, prefix := filepath.Dir(target), draftPrefix(target)
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) {
			os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
	os.Remove(draft.Name())
	return nil
}

// newDraft creates the file that will be renamed to path.
func newDraft(path string, mode fs.FileMode) (*os.File, error) {
	earlier, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, err
	case earlier.IsDir():
		return nil, errors.New("it is a folder")
	case earlier.Mode().Perm()&0o222 == 0:
		return nil, errors.New("it is read-only")
	}
	name := filepath.Join(filepath.Dir(path), fmt.Sprint(draftPrefix(path), rand.Uint32()))
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("its folder does not exist")
	}
	if err != nil || earlier == nil {
		return draft, err
	}
	if mode == document {
		draft.Chmod(earlier.Mode().Perm()) // some file systems have no permissions to keep
	}
	keepOwner(draft, earlier)
	return draft, nil
}

func draftPrefix(path string) string {
	return fmt.Sprintf(".efgc-draft-%08x-", crc32.ChecksumIEEE([]byte(filepath.Base(path))))
}

// explain names the user's path in place of the draft's.
func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
