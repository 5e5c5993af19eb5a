package factor

import (
	"math"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/kernel"
)

// block is a state's part of the payoffs, as factors or else as entries.
type block struct {
	factored bool
	sides    [2]side
	entries  []kernel.Entry
	size     float64 // of the largest entry
	plays    int64
	beliefs  [2]int32
}

// side is a kernel.Factor, with lists of its own.
type side struct {
	runs, positions, classes, ends []int32
	past, future                   sparse
}

// maker is one goroutine's room for making blocks.
type maker struct {
	tracer
	future
	classifier
	continuationClasses [2][]int32
	// order has the trie's nodes of the continuations, class by class, and places the place of each continuation in that.
	order   []int32
	places  [2][]int32
	lanes   []game.Lane
	offsets []int32
	starts  [2][]int32
}

func (m *maker) make(f *factoring, s int32, b *block) {
	past := m.trace(f, s)
	m.find(f, s)
	b.size, b.plays = largest(past.entries)*largest(m.future.entries), int64(len(past.entries))*int64(len(m.future.entries))
	first, second := &b.sides[0], &b.sides[1]
	m.reduce(past.entries, [2]int{len(past.histories[0]), len(past.histories[1])},
		[2]*sparse{&first.past, &second.past}, [2]*[]int32{&first.classes, &second.classes})
	m.reduce(m.future.entries, [2]int{len(m.tries[0].continuations), len(m.tries[1].continuations)},
		[2]*sparse{&first.future, &second.future}, [2]*[]int32{&m.continuationClasses[0], &m.continuationClasses[1]})
	for p := range b.sides {
		b.beliefs[p] = past.histories[p][len(past.histories[p])/2].Belief
		m.orderContinuations(p, &b.sides[p])
		m.locate(&f.layouts[p], p, &b.sides[p])
	}
	b.entries = b.entries[:0]
	if b.factored = b.cycles() < cyclesPerEntry*float64(b.plays); !b.factored {
		m.spell(b)
	}
}

func largest(entries []kernel.Entry) (size float64) {
	for _, e := range entries {
		if x := math.Abs(e.Value); x > size {
			size = x
		}
	}
	return size
}

func (m *maker) orderContinuations(p int, s *side) {
	classes := m.continuationClasses[p]
	s.ends = resize(s.ends, len(s.future.ends))
	clear(s.ends)
	for _, class := range classes {
		s.ends[class]++
	}
	total := int32(0)
	for class, count := range s.ends {
		s.ends[class], total = total, total+count
	}
	m.order, m.places[p] = resize(m.order, len(classes)), resize(m.places[p], len(classes))
	for continuation, class := range classes {
		m.order[s.ends[class]], m.places[p][continuation] = m.tries[p].continuations[continuation], s.ends[class]
		s.ends[class]++
	}
}

// locate cuts a player's histories into runs, and finds their sequences.
func (m *maker) locate(l *layout, p int, s *side) {
	t, histories := &m.tries[p], m.histories[p]
	m.lanes, m.offsets = resize(m.lanes, len(t.nodes)), resize(m.offsets, len(t.nodes))
	s.runs, s.positions = s.runs[:0], s.positions[:0]
	mayNotMove := t.nodes[0].continuation >= 0
	for i, h := range histories {
		if i == 0 || h.Belief != histories[i-1].Belief {
			t.offsets(l, h.Belief, m.lanes, m.offsets)
		} else if before := histories[i-1]; h.Lane.Lane == before.Lane.Lane+1 && (!mayNotMove || h.sequence == before.sequence+1) {
			s.runs[len(s.runs)-1]++
			continue
		}
		s.runs, m.offsets[0] = append(s.runs, 1), h.sequence-h.Lane.Lane
		for _, node := range m.order {
			s.positions = append(s.positions, m.offsets[node]+h.Lane.Lane)
		}
	}
}

// spell writes a block out as entries.
func (m *maker) spell(b *block) {
	var sequences [2][]int32 // by history, then by continuation
	for p, s := range b.sides {
		count := len(m.places[p])
		sequences[p] = m.starts[p][:0]
		for run, length := range s.runs {
			for lane := range length {
				for _, place := range m.places[p] {
					sequences[p] = append(sequences[p], s.positions[run*count+int(place)]+lane)
				}
			}
		}
		m.starts[p] = sequences[p]
	}
	for _, before := range m.tracer.entries {
		rows, columns := sequences[0][int(before.Row)*len(m.places[0]):], sequences[1][int(before.Column)*len(m.places[1]):]
		for _, after := range m.future.entries {
			b.entries = append(b.entries, kernel.Entry{Row: rows[after.Row], Column: columns[after.Column], Value: before.Value * after.Value})
		}
	}
}

// The estimates are cycles of one core in float64, for both players' products.
const cyclesPerEntry = 6

func (b *block) cycles() (cycles float64) {
	const fixed, perRun, perSequence = 300, 12, 1
	vectors := func(length int) float64 { return float64(kernel.Padded(int32(length)) / kernel.Pad) }
	for p, own := range b.sides {
		other := &b.sides[1-p]
		continuations := float64(len(own.positions) / len(own.runs))
		cycles += fixed + continuations*(perRun*float64(len(own.runs))+perSequence*float64(len(own.classes))) +
			float64(len(own.future.columns))*vectors(len(other.classes)) + float64(len(own.past.columns))*vectors(len(own.ends))
	}
	return cycles
}
