package store

// Version 1 of the binary formats has, for each player, the words for the hands
// and then one record a decision, with its key and the numbers of every vector.

import "math"

// referred reads the number of a list, and at its first use the list.
func referred[T any](d *decoder, lists *[][]T, contents func() []T) []T {
	number := d.count()
	if !d.require(number <= len(*lists)) {
		return nil
	}
	if number == len(*lists) {
		*lists = append(*lists, contents())
	}
	return (*lists)[number]
}

// version1 loads the vectors, and counts the infosets.
func (d *decoder) version1(ix *Index, vectors []Vector) (infosets int, err error) {
	for player := range 2 {
		words := d.texts()
		l := newLoader(ix, player, words, vectors)
		var actionLists [][]string
		var exclusions [][]int32
		r := record{rows: make([][]float64, len(vectors))}
		for range d.count() {
			shared := d.count()
			if !d.require(shared <= len(r.pattern)) {
				break
			}
			r.pattern = r.pattern[:shared] + d.text()
			r.actions = referred(d, &actionLists, d.texts)
			r.absent = referred(d, &exclusions, func() []int32 { return d.hands(math.MaxInt32) })
			for v := range r.rows {
				r.rows[v] = d.numbers(r.rows[v], len(r.actions)*len(words))
			}
			if d.err != nil {
				break
			}
			if err := l.load(r); err != nil {
				return 0, err
			}
			infosets += len(words) - len(r.absent)
		}
		l.close()
	}
	return infosets, d.err
}

// numbers reads n numbers into row's storage.
func (d *decoder) numbers(row []float64, n int) []float64 {
	width := d.count()
	d.require(width == 4 || width == 8)
	data := d.bytes(n * width)
	if d.err != nil {
		return nil
	}
	row = resize(row, n)
	widen(row, data, width, 0)
	return row
}
