package store

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/efgc/efgc/internal/system/safefile"
)

const checkpointFormat = "efgc-checkpoint"

// StateVector is one of the vectors of a run.
type StateVector struct {
	Vector
	Name string
	// Symmetry may be nil.
	Symmetry Symmetry
}

// SaveCheckpoint writes a run's vectors, and the rest of its state as JSON.
func SaveCheckpoint(path string, ix *Index, state json.RawMessage, vectors []StateVector) error {
	return safefile.Write(path, func(w *bufio.Writer) error {
		e := newEncoder(w, checkpointFormat)
		e.json(ix.origin())
		e.json(state)
		e.count(len(vectors))
		for _, vector := range vectors {
			e.text(vector.Name)
		}
		e.text(string(encodeOutline(ix.Form)))
		for _, vector := range vectors {
			e.vector(ix, Contents{Read: vector.Read, Symmetry: vector.Symmetry}, false)
		}
		return e.finish()
	})
}

// Checkpoint is an open checkpoint whose checksum and origin are right.
type Checkpoint struct {
	io.Closer
	State json.RawMessage
	ix    *Index
	d     *decoder
}

// OpenCheckpoint reads a checkpoint as far as its state.
func OpenCheckpoint(path string, ix *Index) (*Checkpoint, error) {
	contents, closer, err := open(path)
	if err != nil {
		return nil, err
	}
	c := &Checkpoint{Closer: closer, ix: ix}
	if err := c.readHeader(contents); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

func (c *Checkpoint) readHeader(contents *io.SectionReader) (err error) {
	if !hasMagic(contents, checkpointFormat) {
		return errors.New("it is not a checkpoint, or is truncated")
	}
	if c.d, err = newDecoder(contents, checkpointFormat); err != nil {
		return err
	}
	var from origin
	c.d.json(&from)
	c.d.json(&c.State)
	if c.d.err != nil {
		return c.d.err
	}
	return c.ix.checkOrigin(from)
}

// Restore fills the vectors, which must be those that were saved, in any order.
func (c *Checkpoint) Restore(vectors []StateVector) error {
	if stored := c.d.count(); stored != len(vectors) {
		return fmt.Errorf("it holds %d vectors, and the method needs %d", stored, len(vectors))
	}
	var ordered []Vector
	for range vectors {
		name := c.d.text()
		v := slices.IndexFunc(vectors, func(vector StateVector) bool { return vector.Name == name })
		if v < 0 {
			return fmt.Errorf("it holds the vector %s, which the method does not have", quote(name))
		}
		ordered = append(ordered, vectors[v])
	}
	load := c.load
	if c.d.version == 1 {
		load = c.d.version1
	}
	stored, err := load(c.ix, ordered)
	first, _ := c.ix.Form.Players[0].Size()
	second, _ := c.ix.Form.Players[1].Size()
	if err == nil && stored != first+second {
		return fmt.Errorf("%w: it has %d infosets, not %d", ErrForeign, stored, first+second)
	}
	return err
}

// load reads the vectors from the file as it goes, and counts the infosets.
func (c *Checkpoint) load(ix *Index, vectors []Vector) (infosets int, err error) {
	form, err := c.d.outline(ix)
	if err != nil {
		return 0, err
	}
	rest := c.d.rest()
	w, offset := &window{file: rest, size: rest.Size()}, int64(0)
	for _, vector := range vectors {
		var stored *packed
		if stored, offset, err = unpack(w, form, offset); err != nil {
			return 0, err
		}
		if infosets, err = transfer(stored, ix, vector); err != nil {
			return 0, err
		}
	}
	return infosets, nil
}
