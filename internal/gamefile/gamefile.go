// Package gamefile finds the game that a user names.
package gamefile

import (
	"bytes"
	"debug/buildinfo"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/efgc/efgc/games"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/lang"
)

const extension = ".efg"

// File is the contents of a game file.
type File struct {
	Path string
	Data []byte
	// Shipped says that there is no file at Path, and Data is from the library.
	Shipped bool
}

// Open reads the game at path, of at most maxBytes (0 for the default). A bare
// name may leave out the extension, and otherwise names a shipped game.
func Open(path string, maxBytes int64) (File, error) {
	extended := strings.TrimSuffix(path, extension) + extension
	bare := path == filepath.Base(path)
	// A folder or a solver built earlier often has the name of its game.
	if bare && (!isFile(path) || isProgram(path)) {
		if isFile(extended) {
			path = extended
		} else if data, err := games.Files.ReadFile(extended); err == nil {
			return File{extended, data, true}, nil
		}
	}
	data, err := Read(path, maxBytes)
	if errors.Is(err, fs.ErrNotExist) && bare {
		err = fmt.Errorf("%w, and no such shipped game (there are %s)", err, strings.Join(Shipped(), ", "))
	}
	return File{Path: path, Data: data}, err
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

func isProgram(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	_, err := buildinfo.ReadFile(path)
	return err == nil
}

// Read reads a user's file, and never more than maxBytes (0 for the default) of it.
func Read(path string, maxBytes int64) ([]byte, error) {
	maxBytes = limit.Limits{FileBytes: maxBytes}.OrDefaults().FileBytes
	tooLong := &limit.Error{What: fmt.Sprintf("%s is larger than %s", path, limit.Bytes(float64(maxBytes))), Flag: "--max-file-bytes"}
	file, err := os.Open(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	defer file.Close()
	var contents bytes.Buffer
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > maxBytes {
			return nil, tooLong
		}
		contents.Grow(int(info.Size()) + bytes.MinRead)
	}
	if n, err := contents.ReadFrom(io.LimitReader(file, maxBytes+1)); err != nil {
		return nil, cannotRead(path, err)
	} else if n > maxBytes {
		return nil, tooLong
	}
	return contents.Bytes(), nil
}

func cannotRead(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

// Shipped lists the games of the library.
func Shipped() []string {
	names, _ := fs.Glob(games.Files, "*"+extension)
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, extension)
	}
	return names
}

// Setting splits name=value.
func Setting(written string) (lang.Setting, error) {
	name, value, ok := strings.Cut(written, "=")
	if name = strings.TrimSpace(name); !ok || name == "" {
		return lang.Setting{}, fmt.Errorf("the setting %q is not of the form name=value", written)
	}
	return lang.Setting{Name: name, Value: value}, nil
}
