package store

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/efgc/efgc/internal/system/safefile"
	"github.com/efgc/efgc/internal/system/text"
)

const (
	strategyFormat = "efgc-strategy"
	// largeGame is the number of sequences above which a file whose name
	// asks for no format is binary.
	largeGame = 200_000
)

// SaveStrategy writes a strategy in the format that the path's extension asks for.
func SaveStrategy(path string, ix *Index, strategy Contents) error {
	return safefile.Write(path, func(w *bufio.Writer) error {
		switch extension := strings.ToLower(filepath.Ext(path)); {
		case extension == ".csv":
			return writeCSV(w, ix, strategy.Read)
		case extension == ".bin", extension != ".json" && ix.Sequences() > largeGame:
			return writeBinary(w, ix, strategy)
		}
		return writeJSON(w, ix, strategy.Read)
	})
}

// Sequences counts both players' sequences.
func (ix *Index) Sequences() int {
	_, first := ix.Form.Players[0].Size()
	_, second := ix.Form.Players[1].Size()
	return first + second
}

func writeBinary(w io.Writer, ix *Index, strategy Contents) error {
	e := newEncoder(w, strategyFormat)
	e.json(ix.origin())
	e.text(string(encodeOutline(ix.Form)))
	e.vector(ix, strategy, true)
	return e.finish()
}

// Translate carries a strategy over to another compilation of its game.
func Translate(from *Index, strategy Contents, to *Index) (*Table, error) {
	var file bytes.Buffer
	if err := writeBinary(&file, from, strategy); err != nil {
		return nil, err
	}
	return readStrategy(inMemory(file.Bytes()), to, false)
}

func inMemory(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// LoadStrategy reads a strategy in any format, which it tells from the
// contents. Unless anyGame is set, it refuses the file of another game.
func LoadStrategy(path string, ix *Index, anyGame bool) (*Table, error) {
	contents, closer, err := open(path)
	if err != nil {
		return nil, err
	}
	defer closer.Close()
	table, err := readStrategy(contents, ix, anyGame)
	if err != nil {
		return nil, inFile(path, err)
	}
	return table, nil
}

func readStrategy(contents *io.SectionReader, ix *Index, anyGame bool) (*Table, error) {
	table := NewTable(ix)
	read := readText
	if hasMagic(contents, strategyFormat) {
		read = readBinary
	} else if hasMagic(contents, checkpointFormat) {
		return nil, errors.New("it is a checkpoint, not a strategy; resume it with -o to get one")
	}
	from, err := read(contents, table)
	// The wrong game explains an unknown infoset better than its key does.
	if foreign := ix.checkOrigin(from); foreign != nil && !anyGame {
		return nil, foreign
	}
	if err != nil {
		return nil, err
	}
	return table, table.settle()
}

func readBinary(contents *io.SectionReader, table *Table) (from origin, err error) {
	d, err := newDecoder(contents, strategyFormat)
	if err != nil {
		return from, err
	}
	d.json(&from)
	if d.version == 1 {
		_, err = d.version1(table.ix, []Vector{table})
		return from, err
	}
	form, err := d.outline(table.ix)
	if err != nil {
		return from, err
	}
	data := make([]byte, d.rest().Size())
	if _, err := io.ReadFull(d.rest(), data); err != nil {
		return from, err
	}
	return from, table.adopt(form, data)
}

// readText with no table reads only the origin.
func readText(contents *io.SectionReader, table *Table) (origin, error) {
	data := make([]byte, contents.Size())
	if _, err := io.ReadFull(contents, data); err != nil {
		return origin{}, err
	}
	// A wrong guess at the code page cannot go unnoticed, since names must match.
	decoded, _, err := text.Decode(data)
	if err != nil {
		return origin{}, err
	}
	switch start := strings.TrimSpace(decoded); {
	case start == "":
		return origin{}, errors.New("it is empty")
	case start[0] == '{', start[0] == '/':
		return readJSON(decoded, table)
	}
	return readCSV(decoded, table)
}

// open gives random access to a file, reading it whole only if it is a pipe.
func open(path string) (*io.SectionReader, io.Closer, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		return io.NewSectionReader(file, 0, info.Size()), file, nil
	}
	data, err := io.ReadAll(file)
	if err != nil {
		file.Close()
		return nil, nil, err
	}
	return inMemory(data), file, nil
}

// lineError is a fault at a line of a text file.
type lineError struct {
	line int
	error
}

func inFile(path string, err error) error {
	if at, ok := errors.AsType[lineError](err); ok {
		return fmt.Errorf("%s:%d: %w", path, at.line, at.error)
	}
	return fmt.Errorf("%s: %w", path, err)
}
