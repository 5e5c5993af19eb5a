// Package lang reads games, written in the game language or in Gambit's formats.
package lang

import (
	"errors"
	"io"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/limit"
)

// Setting gives a parameter a value, as typed: a string needs no quotes.
type Setting struct{ Name, Value string }

// SettingError is the refusal of a Setting that is unknown or of the wrong type.
type SettingError struct {
	Setting Setting
	Reason  string
}

func (e *SettingError) Error() string { return "--set " + e.Setting.Name + ": " + e.Reason }

// Options control the reading and expansion of a game.
type Options struct {
	Settings []Setting
	Limits   limit.Limits
	Progress func(nodes int64)
	Warn     func(string)
}

// Source is a game that has been read and checked.
type Source struct{}

// Read checks a game file and applies the settings.
func Read(path string, data []byte, opts Options) (*Source, error) { return nil, errors.ErrUnsupported }

// Tree lists every play.
func (*Source) Tree() (*game.Tree, error) { return nil, errors.ErrUnsupported }

// Form returns the sequence form.
func (*Source) Form() (*game.Form, error) { return nil, errors.ErrUnsupported }

// Format lays a game file out in the standard way.
func Format(path string, data []byte, limits limit.Limits) ([]byte, error) {
	return nil, errors.ErrUnsupported
}

// WriteGambit writes a tree as a Gambit .efg file.
func WriteGambit(w io.Writer, t *game.Tree) error { return errors.ErrUnsupported }
