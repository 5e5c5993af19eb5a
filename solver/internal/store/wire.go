package store

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"hash/crc32"
	"io"

	"github.com/efgc/efgc/internal/game"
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

// encoder keeps its first error for finish. Without a writer, all stays pending.
type encoder struct {
	w        io.Writer
	pending  []byte
	checksum uint32
	err      error
}

func newEncoder(w io.Writer, format string) *encoder {
	e := &encoder{w: w, pending: []byte(magic(format))}
	e.count(binaryVersion)
	return e
}

func (e *encoder) count(n int) { e.pending = binary.AppendUvarint(e.pending, uint64(n)) }

func (e *encoder) counts(list ...int) {
	for _, n := range list {
		e.count(n)
	}
}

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

func (e *encoder) hands(hands []int32) {
	e.count(len(hands))
	for _, hand := range hands {
		e.count(int(hand))
	}
}

func (e *encoder) flushIfFull() {
	if len(e.pending) >= 1<<18 && e.w != nil {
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
	version int
	body    *io.SectionReader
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
	body := io.NewSectionReader(contents, start, end-start)
	d := &decoder{body: body, r: bufio.NewReaderSize(body, 1<<16), size: end}
	d.version = d.count()
	if err := checkVersion(float64(d.version), binaryVersion); err != nil {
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

// below reads a count that must be less than a bound.
func (d *decoder) below(bound int32) int32 {
	n, err := binary.ReadUvarint(d.r)
	if !d.require(err == nil && bound > 0 && n < uint64(bound)) {
		return 0
	}
	return int32(n)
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

// hands reads a list of hands, of which the player has so many.
func (d *decoder) hands(all int) []int32 {
	var hands []int32
	for n := d.count(); n > 0 && d.err == nil; n-- {
		hands = append(hands, d.below(int32(all)))
	}
	return hands
}

// outline returns the index's own form if the file has its very outline, and otherwise the file's.
func (d *decoder) outline(ix *Index) (*game.Form, error) {
	outline := d.bytes(d.count())
	if d.err != nil || bytes.Equal(outline, encodeOutline(ix.Form)) {
		return ix.Form, d.err
	}
	return decodeOutline(outline)
}

// rest is the part of the body that has not been read.
func (d *decoder) rest() *io.SectionReader {
	read, _ := d.body.Seek(0, io.SeekCurrent)
	read -= int64(d.r.Buffered())
	return io.NewSectionReader(d.body, read, d.body.Size()-read)
}
