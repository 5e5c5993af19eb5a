package kernelgen

import (
	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/internal/codegen/simd"
)

// rowPad is kernel.Pad, the most lanes by which these routines may pass the end of a row.
const rowPad = 8

// factored writes the kernel's rowRoutines.
func (g *generator) factored() jen.Dict {
	fields, target := []string{"sumRows", "addToRows", "combineRows", "addColumns", "copyColumns"}, g.Target
	if g.Lanes() > rowPad {
		target = g.narrowest()
	} else {
		g.sumRows()
		g.addToRows()
		g.combineRows()
		g.addColumns()
		g.copyColumns()
	}
	return jen.Dict{jen.Id("rowRoutines"): jen.Id("rowRoutines").Types(jen.Id(g.Float())).Values(functionsOf(target, fields))}
}

// strip is the part of every row that one sweep down a matrix covers: some vectors, or a few lanes of one.
type strip struct {
	f              *simd.Function
	vectors, lanes int
}

func (s strip) load(at simd.Address, vector int) simd.Vector {
	return s.f.LoadFirst(at.Plus(vector*s.f.Bytes), s.lanes)
}

func (s strip) store(at simd.Address, vector int, x simd.Vector) {
	s.f.StoreFirst(at.Plus(vector*s.f.Bytes), x, s.lanes)
}

// eachStrip covers the length with the widest strips, and its end with the narrowest that reaches it.
// It moves the two pointers along. The body is told what is left of the length.
func eachStrip(f *simd.Function, first, second simd.Int, body func(s strip, left simd.Int)) {
	const mostVectors = 4
	var strips []strip
	for lanes := 1; lanes < f.Lanes(); lanes *= 2 {
		strips = append(strips, strip{f, 1, lanes})
	}
	for vectors := 1; vectors <= mostVectors; vectors++ {
		strips = append(strips, strip{f, vectors, f.Lanes()})
	}
	left, again := f.Word("length"), f.Here("strip")
	for _, s := range strips[:len(strips)-1] {
		wider := f.NewLabel("wider")
		f.JumpIfNumber(left, simd.More, s.vectors*s.lanes, wider)
		body(s, left)
		f.Return()
		f.Place(wider)
	}
	body(strips[len(strips)-1], left)
	f.Advance(first, mostVectors*f.Bytes)
	f.Advance(second, mostVectors*f.Bytes)
	f.Advance(left, -mostVectors*f.Lanes())
	f.JumpIfNumber(left, simd.More, 0, again)
}

// eachGroup goes down the rows of a matrix. The body's loop goes through the row's group of items, which is never empty.
func eachGroup(f *simd.Function, matrix simd.Int, body func(row simd.Address, eachItem func(func(item simd.Int)))) {
	row, stride := f.Pointer(simd.At(matrix, 0)), f.InBytes(f.Word("stride"))
	ends, item := f.Base("ends"), f.Integer(0)
	f.EachRecord("row", ends, f.Len("ends"), 4, func() {
		end := f.LoadInt32(simd.At(ends, 0))
		body(simd.At(row, 0), func(visit func(simd.Int)) {
			again := f.Here("item")
			visit(item)
			f.Advance(item, 1)
			f.JumpIf(item, simd.Less, end, again)
		})
		f.AdvanceBy(row, stride)
	})
}

func int32At(f *simd.Function, list, index simd.Int) simd.Int {
	return f.LoadInt32(simd.Address{Base: list, Index: index, Scale: 4})
}

// sumGroups sets each row of sums from its group. Term returns how an item changes the sum of each vector.
func sumGroups(s strip, sums simd.Int, term func(item simd.Int) func(vector int, sum simd.Vector) simd.Vector) {
	eachGroup(s.f, sums, func(row simd.Address, eachItem func(func(simd.Int))) {
		totals := make([]simd.Vector, s.vectors)
		for i := range totals {
			totals[i] = s.f.Zero()
		}
		eachItem(func(item simd.Int) {
			add := term(item)
			for i, total := range totals {
				s.f.Set(total, add(i, total))
			}
		})
		for i, total := range totals {
			s.store(row, i, total)
		}
	})
}

func (g *generator) sumRows() {
	f := g.Function("sumRows", "sums []T, stride int, v []T, ends, positions []int32, length int", "")
	sums, v, positions := f.Base("sums"), f.Base("v"), f.Base("positions")
	eachStrip(f, sums, v, func(s strip, _ simd.Int) {
		sumGroups(s, sums, func(item simd.Int) func(int, simd.Vector) simd.Vector {
			at := f.Element(v, int32At(f, positions, item))
			return func(vector int, sum simd.Vector) simd.Vector { return f.Add(sum, s.load(at, vector)) }
		})
	})
}

func (g *generator) combineRows() {
	f := g.Function("combineRows", "sums []T, stride int, terms []T, ends, columns []int32, values []T, length int", "")
	sums, terms, columns, values := f.Base("sums"), f.Base("terms"), f.Base("columns"), f.Base("values")
	eachStrip(f, sums, terms, func(s strip, _ simd.Int) {
		stride := f.Word("stride")
		sumGroups(s, sums, func(item simd.Int) func(int, simd.Vector) simd.Vector {
			at, by := f.Element(terms, f.Product(int32At(f, columns, item), stride)), f.Broadcast(f.Element(values, item))
			return func(vector int, sum simd.Vector) simd.Vector { return f.MulAdd(by, s.load(at, vector), sum) }
		})
	})
}

// addToRows takes a mask of rowPad lanes with every bit set, and then as many zeros.
func (g *generator) addToRows() {
	f := g.Function("addToRows", "terms []T, stride int, v []T, ends, positions []int32, length int, mask []T", "")
	terms, v, positions := f.Base("terms"), f.Base("v"), f.Base("positions")
	eachStrip(f, terms, v, func(s strip, left simd.Int) {
		whole := (s.vectors - 1) * s.lanes
		back := f.Product(f.Least(left, f.Integer(whole+s.lanes)), f.Integer(-1))
		mask := f.Copy(f.Load(f.Element(f.Base("mask"), back).Plus((rowPad + whole) * f.Size)))
		eachGroup(f, terms, func(row simd.Address, eachItem func(func(simd.Int))) {
			term := make([]simd.Vector, s.vectors)
			for i := range term {
				term[i] = f.Copy(s.load(row, i))
			}
			term[s.vectors-1] = f.And(term[s.vectors-1], mask)
			eachItem(func(item simd.Int) {
				at := f.Element(v, int32At(f, positions, item))
				for i, x := range term {
					s.store(at, i, f.Add(x, s.load(at, i)))
				}
			})
		})
	})
}

// eachSquare cuts a wide matrix into squares of a vector's lanes. The body gets the
// address of each row of a square, in order, and that of each of its columns in the tall matrix.
func (g *generator) eachSquare(name string, body func(f *simd.Function, row, column func(int) simd.Address)) {
	f := g.Function(name, "wide []T, stride int, tall []T, height int, classes []int32", "")
	wide, stride, classes, height := f.Base("wide"), f.InBytes(f.Word("stride")), f.Base("classes"), f.Word("height")
	f.CountDown("across", f.Len("classes"), f.Lanes(), func() {
		row, tall := f.Pointer(simd.At(wide, 0)), f.Base("tall")
		f.CountDown("down", f.Word("height"), f.Lanes(), func() {
			body(f, func(r int) simd.Address {
				at := f.Pointer(simd.At(row, 0))
				f.AdvanceBy(row, stride)
				return simd.At(at, 0)
			}, func(c int) simd.Address {
				return f.Element(tall, f.Product(f.LoadInt32(simd.At(classes, 4*c)), height))
			})
			f.Advance(tall, f.Bytes)
		})
		f.Advance(wide, f.Bytes)
		f.Advance(classes, 4*f.Lanes())
	})
}

func (g *generator) addColumns() {
	g.eachSquare("addColumns", func(f *simd.Function, row, column func(int) simd.Address) {
		for c, x := range transposed(f, row) {
			at := column(c)
			f.Store(at, f.Add(x, f.Load(at)))
		}
	})
}

func (g *generator) copyColumns() {
	g.eachSquare("copyColumns", func(f *simd.Function, row, column func(int) simd.Address) {
		for r, x := range transposed(f, column) {
			f.Store(row(r), x)
		}
	})
}

// transposed loads a square's rows, and returns its columns.
func transposed(f *simd.Function, row func(int) simd.Address) []simd.Vector {
	rows, columns := make([]simd.Vector, f.Lanes()), make([]simd.Vector, f.Lanes())
	for r := range rows {
		rows[r] = f.Load(row(r))
	}
	f.Transpose(func(r int) simd.Vector { return rows[r] }, func(c int, x simd.Vector) { columns[c] = x })
	return columns
}
