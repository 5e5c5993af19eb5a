package engine

import "github.com/efgc/efgc/kernel"

// mirrors are the copies of stored vectors that fused routines work on. Copying
// costs several iterations, so it waits until someone needs the result.
type mirrors[T kernel.Float] struct {
	of map[*stored[T]]*mirror[T]
	// loaded says that no vector has changed since it was copied in.
	loaded bool
}

type mirror[T kernel.Float] struct {
	copy stored[T]
	// indices has the vector's index for each entry of the copy, or -1.
	indices *[2][]int32
	// changes says that iterations write to the copy, and ahead that they have done so since the last refresh.
	changes, ahead bool
}

// mirror returns the copy of a stored vector, for a rule that may change it.
func (m *mirrors[T]) mirror(a *allocator, v *stored[T], indices *[2][]int32, changes bool) *stored[T] {
	if m.of == nil {
		m.of = map[*stored[T]]*mirror[T]{}
	}
	if m.of[v] == nil {
		m.of[v] = &mirror[T]{copy: stored[T]{allocate[T](a, len(indices[0])), allocate[T](a, len(indices[1]))}, indices: indices}
	}
	m.of[v].changes = m.of[v].changes || changes
	return &m.of[v].copy
}

// load readies the copies for iterations.
func (m *mirrors[T]) load() {
	for v, mirror := range m.of {
		for player := 0; player < 2 && !m.loaded; player++ {
			from, to := v[player], mirror.copy[player][:len(mirror.indices[player])]
			for i, index := range mirror.indices[player] {
				if uint(index) < uint(len(from)) {
					to[i] = from[index]
				}
			}
		}
		mirror.ahead = mirror.changes
	}
	m.loaded = true
}

// refresh brings one vector up to date, for reading.
func (m *mirrors[T]) refresh(v *stored[T]) {
	mirror := m.of[v]
	if mirror == nil || !mirror.ahead {
		return
	}
	for player, indices := range mirror.indices {
		to, from := v[player], mirror.copy[player][:len(indices)]
		for i, index := range indices {
			if uint(index) < uint(len(to)) {
				to[index] = from[i]
			}
		}
	}
	mirror.ahead = false
}

// release brings all the vectors up to date, for any use.
func (m *mirrors[T]) release() {
	if m.loaded {
		for v := range m.of {
			m.refresh(v)
		}
		m.loaded = false
	}
}

// mirrored is the Engine for a game with fused routines. It does not embed its run, so that
// each method must say what it needs of the vectors.
type mirrored[T kernel.Float] struct{ r *run[T] }

var _ interface {
	Local
	Prober
} = mirrored[float64]{}

// asEngine wraps a run that may keep its state in mirrors.
func (r *run[T]) asEngine() Engine {
	if routines := routinesFor(&r.config.Passes, r.fast.set); r.plan.Fusion == nil && (routines == nil || routines.Swept == nil) {
		return r
	}
	return mirrored[T]{r}
}

// reading is for a method that changes no vector, and reads only some.
func (m mirrored[T]) reading(vectors ...*stored[T]) *run[T] {
	for _, v := range vectors {
		m.r.mirrors.refresh(v)
	}
	return m.r
}

func (m mirrored[T]) released() *run[T] {
	m.r.mirrors.release()
	return m.r
}

func (m mirrored[T]) Run(n int)                      { m.r.Run(n) }
func (m mirrored[T]) State() []Vector                { return m.r.State() }
func (m mirrored[T]) Counters() Counters             { return m.r.Counters() }
func (m mirrored[T]) SetCounters(c Counters)         { m.r.SetCounters(c) }
func (m mirrored[T]) Owner(player, decision int) int { return m.r.Owner(player, decision) }
func (m mirrored[T]) Kernel() string                 { return m.r.Kernel() }
func (m mirrored[T]) Threads() int                   { return m.r.Threads() }

func (m mirrored[T]) Measure(profile Vector) Measurement {
	return m.reading(m.r.vector(profile)).Measure(profile)
}

func (m mirrored[T]) Energy() float64 {
	if f, isFused := m.r.code.(*fusedRun[T]); isFused {
		return f.energy()
	}
	return m.r.Energy()
}

func (m mirrored[T]) Copy(dst, src Vector) {
	if dst != Best {
		m.released()
	}
	m.reading(m.r.vector(src)).Copy(dst, src)
}

func (m mirrored[T]) Regrets() [2]float64        { return m.released().Regrets() }
func (m mirrored[T]) Stake() Stake               { return m.released().Stake() }
func (m mirrored[T]) Restart(mostRegret float64) { m.released().Restart(mostRegret) }
func (m mirrored[T]) EmptyAverage()              { m.released().EmptyAverage() }
func (m mirrored[T]) SetEta(eta float64) error   { return m.released().SetEta(eta) }
func (m mirrored[T]) Adapt(emphasis float64)     { m.released().Adapt(emphasis) }
func (m mirrored[T]) Multiply(player int)        { m.released().Multiply(player) }
func (m mirrored[T]) Play(player int)            { m.released().Play(player) }

func (m mirrored[T]) ChangeMethod(method Method) error { return m.released().ChangeMethod(method) }

func (m mirrored[T]) Observe(player int, predicted bool) { m.released().Observe(player, predicted) }

func (m mirrored[T]) ActionValues(profile Vector, bestResponse bool) {
	m.released().ActionValues(profile, bestResponse)
}

func (m mirrored[T]) Read(v Vector, player, decision int, dst []float64) {
	m.released().Read(v, player, decision, dst)
}

func (m mirrored[T]) Write(v Vector, player, decision int, src []float64) {
	m.released().Write(v, player, decision, src)
}

func (m mirrored[T]) Strategy(profile Vector, player, decision int, dst []float64) {
	m.released().Strategy(profile, player, decision, dst)
}

func (m mirrored[T]) Stored(name Vector, player int) []float64 {
	return m.released().Stored(name, player)
}

func (m mirrored[T]) Probe(profile Vector, probes []Probe) { m.released().Probe(profile, probes) }
