package store

import (
	"errors"
	"fmt"
	"math"
	"os"
)

// These are the versions that this release writes. It reads the earlier ones too.
const textVersion, binaryVersion = 1, 2

func checkVersion(found, latest float64) error {
	if found < 1 || found > latest || found != math.Trunc(found) {
		return fmt.Errorf("it is in version %v of the format, and this efgc reads up to version %v; use a later efgc", found, latest)
	}
	return nil
}

// longestShown keeps a parameter such as a large matrix out of a message.
const longestShown = 1000

// ErrForeign is the cause of refusing a file from another game, or from this
// one with other parameters.
var ErrForeign = errors.New("it was made for another game")

// origin is the game that a file belongs to. A file written by hand may have none.
type origin struct {
	Game       string            `json:"game"`
	Parameters map[string]string `json:"parameters"`
}

func (ix *Index) origin() origin {
	o := origin{ix.Form.Name, map[string]string{}}
	for _, param := range ix.Form.Params {
		o.Parameters[param.Name] = param.Value
	}
	return o
}

// errOriginRead ends the reading of a file once there is no need of the rest.
var errOriginRead = errors.New("the origin has been read")

// OriginOf returns what a strategy file records of its game. It leaves any
// fault for LoadStrategy to find, and does not use up a pipe.
func OriginOf(path string) (game string, parameters map[string]string) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "", nil
	}
	contents, closer, err := open(path)
	if err != nil {
		return "", nil
	}
	defer closer.Close()
	var from origin
	if !hasMagic(contents, strategyFormat) {
		from, _ = readText(contents, nil)
	} else if d, err := newDecoder(contents, strategyFormat); err == nil {
		d.json(&from)
	}
	return from.Game, from.Parameters
}

// checkOrigin passes over a parameter that only one side has, so that adding
// one to a game does not orphan its files.
func (ix *Index) checkOrigin(o origin) error {
	if o.Game != "" && o.Game != ix.Form.Name {
		return fmt.Errorf("%w: %s, not %s", ErrForeign, quote(o.Game), quote(ix.Form.Name))
	}
	for _, param := range ix.Form.Params {
		if value, ok := o.Parameters[param.Name]; ok && value != param.Value {
			if ix.SameGame != nil && ix.SameGame(o.Parameters) {
				return nil
			}
			if max(len(value), len(param.Value)) > longestShown {
				return fmt.Errorf("%w: its parameter %s has another value", ErrForeign, param.Name)
			}
			return fmt.Errorf("%w: its parameter %s is %s, not %s", ErrForeign, param.Name, value, param.Value)
		}
	}
	return nil
}
