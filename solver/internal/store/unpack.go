package store

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/efgc/efgc/internal/game"
)

// window gives access to bytes that are in memory, or in a file. Only the first is safe for concurrent use.
type window struct {
	file        io.ReaderAt // nil if data is everything
	size, start int64
	data        []byte
	err         error
}

// at returns n bytes, or as many as are left.
func (w *window) at(offset int64, n int) []byte {
	const leastRead = 16 << 10
	offset = min(offset, w.size)
	end := min(offset+int64(n), w.size)
	if offset < w.start || end > w.start+int64(len(w.data)) {
		w.start, w.data = offset, resize(w.data, int(min(max(end, offset+leastRead), w.size)-offset))
		if n, err := w.file.ReadAt(w.data, offset); n < len(w.data) {
			w.err = err
		}
	}
	return w.data[offset-w.start : end-w.start]
}

// packed is a vector as pack.go writes it, decoded only as it is read.
type packed struct {
	*window
	form *game.Form
	// offsets has where each decision's record starts, and maps the maps of hands, of which the first is nil.
	offsets [2][]int64
	maps    [2][][]int32
	// widest is the most bytes of any number, and copies says that some record is a copy.
	widest int
	copies bool
}

// opening is the start of a record.
type opening struct {
	tag, back, hands, exponent int
	// end is where its numbers start.
	end int64
}

func (p *packed) open(offset int64) (h opening, ok bool) {
	data := p.at(offset, 1+2*binary.MaxVarintLen32)
	if len(data) == 0 {
		return h, false
	}
	h.tag, ok = int(data[0]), true
	read := 1
	count := func() int {
		n, size := binary.Uvarint(data[read:])
		read, ok = read+max(size, 0), ok && size > 0 && n <= math.MaxInt32
		return int(n)
	}
	if h.tag == copyTag {
		h.back = count()
	}
	if h.tag == copyTag || h.tag&mergedFlag != 0 {
		h.hands = count()
	}
	if h.tag != mapTag && h.tag&widthMask == 2 {
		zigzag := count()
		h.exponent = zigzag>>1 ^ -(zigzag & 1)
	}
	h.end = offset + int64(read)
	return h, ok && -mostExponent <= h.exponent && h.exponent <= mostExponent
}

// unpack finds the records of a vector that starts at an offset, and returns where it ends.
func unpack(w *window, form *game.Form, offset int64) (p *packed, end int64, err error) {
	p = &packed{window: w, form: form}
	var columns []int32
	for player := range p.offsets {
		t := &form.Players[player]
		if int64(t.Len()) > w.size {
			return nil, 0, errDamaged
		}
		p.offsets[player], p.maps[player] = make([]int64, t.Len()), [][]int32{nil}
		for decision, d := range t.All() {
			h, ok := p.open(offset)
			if ok && h.tag == mapTag {
				if offset, ok = p.addMap(player, h.end); ok {
					h, ok = p.open(offset)
				}
			}
			if !ok || h.hands >= len(p.maps[player]) || !p.isSound(player, decision, h) {
				return nil, 0, errDamaged
			}
			p.offsets[player][decision], offset = offset, h.end
			if width := h.tag & widthMask; width != 0 {
				columns = p.columns(columns, player, decision, h)
				offset += int64(width) * int64(d.Actions) * int64(slices.Max(columns)+1)
				p.widest = max(p.widest, width)
			}
			p.copies = p.copies || h.tag == copyTag
		}
	}
	if offset > w.size {
		return nil, 0, errDamaged
	}
	return p, offset, w.err
}

func (p *packed) addMap(player int, offset int64) (end int64, ok bool) {
	hands := len(p.form.Players[player].Hands)
	data := p.at(offset, (1+hands)*binary.MaxVarintLen32)
	var list []int32
	for i := -1; i < hands; i++ {
		n, size := binary.Uvarint(data)
		if size <= 0 || i < 0 && n != uint64(hands) || i >= 0 && n >= uint64(hands) {
			return 0, false
		}
		list, data, offset = append(list, int32(n)), data[size:], offset+int64(size)
	}
	p.maps[player] = append(p.maps[player], list[1:])
	return offset, true
}

func (p *packed) isSound(player, decision int, h opening) bool {
	switch h.tag {
	case unlistedTag:
		return true
	case copyTag:
		if h.back == 0 || h.back > decision {
			return false
		}
		t := &p.form.Players[player]
		original, _ := p.open(p.offsets[player][decision-h.back])
		return original.tag != copyTag && t.Decision(decision).Actions == t.Decision(decision-h.back).Actions
	}
	width := h.tag &^ (weightsFlag | heldFlag | mergedFlag)
	return width == 2 || width == 4 || width == 8
}

func (p *packed) columns(buffer []int32, player, decision int, h opening) []int32 {
	t := &p.form.Players[player]
	var absent []int32
	if h.tag&heldFlag != 0 {
		absent = t.Absent(t.Decision(decision))
	}
	return storedColumns(buffer, len(t.Hands), absent, p.maps[player][h.hands])
}

type scratch struct {
	columns, permuted []int32
	numbers           []float64
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// Read is the vector as a Source.
func (p *packed) Read(player, decision int, dst []float64) { p.read(player, decision, dst, true) }

// read leaves weights as they are, unless asked for proportions.
func (p *packed) read(player, decision int, dst []float64, proportions bool) {
	h, _ := p.open(p.offsets[player][decision])
	var permutation []int32
	if h.tag == copyTag {
		decision, permutation = decision-h.back, p.maps[player][h.hands]
		h, _ = p.open(p.offsets[player][decision])
	}
	hands, width := len(p.form.Players[player].Hands), h.tag&widthMask
	decode := func(dst []float64, hands int) {
		if widen(dst, p.at(h.end, width*len(dst)), width, h.exponent); proportions && h.tag&weightsFlag != 0 && hands > 0 {
			proportion(dst, hands)
		}
	}
	switch {
	case h.tag == unlistedTag:
		fillNaN(dst)
		return
	case permutation == nil && h.tag&(heldFlag|mergedFlag) == 0:
		decode(dst, hands)
		return
	}
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	s.columns = p.columns(s.columns, player, decision, h)
	columns, stored := s.columns, int(slices.Max(s.columns)+1)
	if permutation != nil {
		s.permuted = resize(s.permuted, hands)
		for hand, image := range permutation {
			s.permuted[hand] = columns[image]
		}
		columns = s.permuted
	}
	s.numbers = resize(s.numbers, len(dst)/hands*stored)
	decode(s.numbers, stored)
	for numbers := s.numbers; len(dst) > 0; dst, numbers = dst[hands:], numbers[stored:] {
		for hand, column := range columns {
			if dst[hand] = 0; column >= 0 {
				dst[hand] = numbers[column]
			}
		}
	}
}

func (p *packed) isListed(player, decision int) bool {
	return p.at(p.offsets[player][decision], 1)[0] != unlistedTag
}

func fillNaN(row []float64) {
	for i := range row {
		row[i] = math.NaN()
	}
}

// doubtful yields the decisions whose records are not plainly a strategy at every infoset.
func (p *packed) doubtful(player int) func(func(decision int, listed bool) bool) {
	return func(yield func(int, bool) bool) {
		t := &p.form.Players[player]
		var columns []int32
		var numbers []float64
		doubted := map[int]bool{}
		for decision, d := range t.All() {
			h, _ := p.open(p.offsets[player][decision])
			original, permutation := decision, []int32(nil)
			if h.tag == copyTag {
				original, permutation = decision-h.back, p.maps[player][h.hands]
				h, _ = p.open(p.offsets[player][original])
			}
			sound := h.tag != unlistedTag && !doubted[original]
			if sound {
				columns = p.columns(columns, player, original, h)
				for hand := range t.Present(d) {
					if permutation != nil {
						hand = int(permutation[hand])
					}
					sound = sound && columns[hand] >= 0
				}
			}
			if width := h.tag & widthMask; sound && original == decision {
				stored := int(slices.Max(columns) + 1)
				numbers = resize(numbers, int(d.Actions)*stored)
				widen(numbers, p.at(h.end, width*len(numbers)), width, h.exponent)
				sound = isStrategy(numbers, stored, h.tag&weightsFlag != 0)
			}
			if !sound && h.tag != unlistedTag {
				doubted[decision] = true
			}
			if !sound && !yield(decision, h.tag != unlistedTag) {
				return
			}
		}
	}
}

func isStrategy(row []float64, hands int, weights bool) bool {
	if slices.ContainsFunc(row, func(x float64) bool { return !(0 <= x && x <= math.MaxFloat32) }) {
		return false
	}
	for hand := 0; hand < hands && !weights; hand++ {
		sum := 0.0
		for i := hand; i < len(row); i += hands {
			sum += row[i]
		}
		if math.Abs(sum-1) > exactSum {
			return false
		}
	}
	return true
}
