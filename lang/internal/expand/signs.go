package expand

import "slices"

// signCounter adds up, for each pair of hands, the sign of a showdown on many
// boards. It counts in bytes, eight to a word, and empties them into sums before they overflow.
type signCounter struct {
	sums   []float64
	weight float64
	width  int
	// counts has one more than the sign, summed over the boards that each row was on.
	counts []uint64
	boards []uint8
	filled int

	signs       []uint64
	keys, spare []uint64
}

const bytesInWord, mostBoardsInByte = 8, 127

func newSignCounter(sums []float64, height, width int, weight float64) *signCounter {
	words := (width + 4*bytesInWord - 1) / (4 * bytesInWord) * 4
	return &signCounter{sums: sums, weight: weight, width: width, counts: make([]uint64, height*words), boards: make([]uint8, height), signs: make([]uint64, words)}
}

func unitAt(column uint32) (word uint32, unit uint64) {
	return column / bytesInWord, 1 << (8 * (column % bytesInWord))
}

// add goes up the rows by strength. A column's byte rises by one when they draw level with it, and again when they pass it.
func (c *signCounter) add(strengths [2][]int32, present [2][]int32) {
	const ones = 0x0101010101010101
	for word := range c.signs {
		c.signs[word] = ones
	}
	for _, column := range present[1] {
		word, unit := unitAt(uint32(column))
		c.signs[word] -= unit
	}
	c.keys = c.keys[:0]
	for p := range present {
		for _, hand := range present[p] {
			c.keys = append(c.keys, uint64(strengths[p][hand])<<32|uint64(hand))
		}
	}
	rows, columns := c.sort(c.keys[:len(present[0])]), c.sort(c.keys[len(present[0]):])
	level, passed := columns, columns
	for _, row := range rows {
		for ; len(level) > 0 && level[0]>>32 <= row>>32; level = level[1:] {
			word, unit := unitAt(uint32(level[0]))
			c.signs[word] += unit
		}
		for ; len(passed) > 0 && passed[0]>>32 < row>>32; passed = passed[1:] {
			word, unit := unitAt(uint32(passed[0]))
			c.signs[word] += unit
		}
		addWords(c.counts[int(uint32(row))*len(c.signs):], c.signs)
		c.boards[uint32(row)]++
	}
	if c.filled++; c.filled == mostBoardsInByte {
		c.flush()
	}
}

// addWords takes a multiple of four.
func addWords(sums, words []uint64) {
	sums = sums[:len(words)]
	for i := 0; i+4 <= len(words); i += 4 {
		s, w := (*[4]uint64)(sums[i:]), (*[4]uint64)(words[i:])
		s[0] += w[0]
		s[1] += w[1]
		s[2] += w[2]
		s[3] += w[3]
	}
}

// sort orders keys by their upper halves, a byte at a time.
func (c *signCounter) sort(keys []uint64) []uint64 {
	c.spare = slices.Grow(c.spare[:0], len(keys))[:len(keys)]
	from, to := keys, c.spare
	for shift := 32; shift < 64; shift += 8 {
		var starts [257]int32
		for _, key := range from {
			starts[key>>shift&255+1]++
		}
		for digit := range 256 {
			starts[digit+1] += starts[digit]
		}
		for _, key := range from {
			to[starts[key>>shift&255]] = key
			starts[key>>shift&255]++
		}
		from, to = to, from
	}
	return keys
}

func (c *signCounter) flush() {
	for row, boards := range c.boards {
		counts, sums := c.counts[row*len(c.signs):], c.sums[row*c.width:][:c.width]
		for column := range sums {
			count := uint8(counts[column/bytesInWord] >> (8 * (column % bytesInWord)))
			sums[column] += c.weight * float64(int(count)-int(boards))
		}
	}
	clear(c.counts)
	clear(c.boards)
	c.filled = 0
}
