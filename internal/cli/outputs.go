package cli

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/efgc/efgc/internal/system/safefile"
)

// Paths is the files of a flag that can be repeated.
type Paths []Word

// UnmarshalText adds a file. One that is named again moves to the end.
func (p *Paths) UnmarshalText(text []byte) error {
	var path Word
	if err := path.UnmarshalText(text); err != nil {
		return err
	}
	*p = append(slices.DeleteFunc(*p, func(earlier Word) bool {
		return earlier == path || safefile.Same(string(earlier), string(path))
	}), path)
	return nil
}

// Strings returns the paths as plain strings.
func (p Paths) Strings() (paths []string) {
	for _, path := range p {
		paths = append(paths, string(path))
	}
	return paths
}

// Each writes every file, even after one has failed.
func (p Paths) Each(write func(path string) error) (failures error) {
	for _, path := range p {
		failures = errors.Join(failures, write(string(path)))
	}
	return failures
}

// CheckOutputs makes sure that each output can be written, and replaces
// neither an input, nor another output, nor what is named like a game.
func CheckOutputs(inputs []string, outputs ...Word) error {
	for _, output := range outputs {
		if extension := strings.ToLower(filepath.Ext(string(output))); extension == ".efg" || extension == ".nfg" {
			return Usagef("%s is named like a game file, so it will not be written; choose another name", output)
		}
	}
	return CheckWritable(inputs, outputs...)
}

// CheckWritable is CheckOutputs for outputs that may be games.
func CheckWritable(inputs []string, outputs ...Word) error {
	for _, output := range outputs {
		path := string(output)
		switch path {
		case "":
			continue
		case "-":
			return Usagef("an output cannot be -; name a file")
		}
		for _, input := range inputs {
			if input != "" && safefile.Same(path, input) {
				return Usagef("%s is already in use by this command, so it will not be overwritten; choose another name", path)
			}
		}
		if err := safefile.Probe(path); err != nil {
			return err
		}
		inputs = append(inputs, path)
	}
	return nil
}
