package store

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"slices"
)

// A binary file is a magic line, a version, a body, and the CRC-32C of all three.

const checksumBytes = 4

var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	errDamaged = errors.New("it is truncated or damaged")
)

func magic(format string) string { return "\x89" + format + "\n" }

func hasMagic(contents io.ReaderAt, format string) bool {
	start := make([]byte, len(magic(format)))
	n, _ := contents.ReadAt(start, 0)
	return string(start[:n]) == magic(format)
}

// encoder keeps its first error for finish.
type encoder struct {
	w        io.Writer
	pending  []byte
	checksum uint32
	err      error
}

func newEncoder(w io.Writer, format string) *encoder {
	e := &encoder{w: w, pending: []byte(magic(format))}
	e.count(version)
	return e
}

func (e *encoder) count(n int) { e.pending = binary.AppendUvarint(e.pending, uint64(n)) }

func (e *encoder) text(s string) {
	e.count(len(s))
	e.pending = append(e.pending, s...)
}

func (e *encoder) texts(list []string) {
	e.count(len(list))
	for _, s := range list {
		e.text(s)
	}
}

func (e *encoder) json(value any) {
	data, err := json.Marshal(value)
	e.err = errors.Join(e.err, err)
	e.text(string(data))
}

// numbers takes four bytes for each when that loses nothing, and otherwise eight.
func (e *encoder) numbers(row []float64) {
	if slices.ContainsFunc(row, func(x float64) bool { return float64(float32(x)) != x }) {
		e.count(8)
		for _, x := range row {
			e.pending = binary.LittleEndian.AppendUint64(e.pending, math.Float64bits(x))
		}
	} else {
		e.count(4)
		for _, x := range row {
			e.pending = binary.LittleEndian.AppendUint32(e.pending, math.Float32bits(float32(x)))
		}
	}
	if len(e.pending) >= 1<<18 {
		e.flush()
	}
}

func (e *encoder) flush() {
	e.checksum = crc32.Update(e.checksum, castagnoli, e.pending)
	if e.err == nil {
		_, e.err = e.w.Write(e.pending)
	}
	e.pending = e.pending[:0]
}

func (e *encoder) finish() error {
	e.flush()
	e.pending = binary.LittleEndian.AppendUint32(e.pending, e.checksum)
	e.flush()
	return e.err
}

// decoder gives zero values after its first error.
type decoder struct {
	r       *bufio.Reader
	size    int64 // of the file, which bounds every length in it
	scratch []byte
	err     error
}

// newDecoder verifies the whole file before any of it is believed.
func newDecoder(contents *io.SectionReader, format string) (*decoder, error) {
	start, end := int64(len(magic(format))), contents.Size()-checksumBytes
	if end <= start {
		return nil, errDamaged
	}
	d := &decoder{r: bufio.NewReaderSize(io.NewSectionReader(contents, start, end-start), 1<<16), size: end}
	if err := checkVersion(float64(d.count())); err != nil {
		return nil, err
	}
	sum := crc32.New(castagnoli)
	if _, err := io.Copy(sum, io.NewSectionReader(contents, 0, end)); err != nil {
		return nil, err
	}
	var stored [checksumBytes]byte
	if n, _ := contents.ReadAt(stored[:], end); n < len(stored) || binary.LittleEndian.Uint32(stored[:]) != sum.Sum32() {
		return nil, errDamaged
	}
	return d, nil
}

// require fails the decoder unless ok, and reports whether it is still sound.
func (d *decoder) require(ok bool) bool {
	if !ok && d.err == nil {
		d.err = errDamaged
	}
	return d.err == nil
}

func (d *decoder) count() int {
	n, err := binary.ReadUvarint(d.r)
	if !d.require(err == nil && n <= uint64(d.size)) {
		return 0
	}
	return int(n)
}

// bytes returns a slice that the next call overwrites.
func (d *decoder) bytes(n int) []byte {
	if !d.require(int64(n) <= d.size) {
		return nil
	}
	d.scratch = resize(d.scratch, n)
	_, err := io.ReadFull(d.r, d.scratch)
	if !d.require(err == nil) {
		return nil
	}
	return d.scratch
}

func (d *decoder) text() string { return string(d.bytes(d.count())) }

func (d *decoder) texts() []string {
	var list []string
	for n := d.count(); n > 0 && d.err == nil; n-- {
		list = append(list, d.text())
	}
	return list
}

func (d *decoder) json(value any) { d.require(json.Unmarshal(d.bytes(d.count()), value) == nil) }

// numbers reads n numbers into row's storage.
func (d *decoder) numbers(row []float64, n int) []float64 {
	width := d.count()
	d.require(width == 4 || width == 8)
	data := d.bytes(n * width)
	if d.err != nil {
		return nil
	}
	row = resize(row, n)
	for i := range row {
		if width == 8 {
			row[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:]))
		} else {
			row[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:])))
		}
	}
	return row
}
