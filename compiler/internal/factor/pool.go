package factor

import (
	"errors"
	"math"

	"github.com/efgc/efgc/internal/system/intern"
	"github.com/efgc/efgc/kernel"
)

var errTooMany = errors.New("the game is too large: its payoffs take over a billion numbers, even when factored")

// pool keeps the blocks' lists, each once.
type pool struct {
	indices intern.Table
	// These have the halves of each number's bits.
	chances, payoffs intern.Table
	halves           []int32
}

func (p *pool) length() int { return p.indices.Items() + p.chances.Items() + p.payoffs.Items() }

func (p *pool) keep(s *side) kernel.Factor {
	return kernel.Factor{
		Runs: p.list(s.runs), Positions: p.list(s.positions), Classes: p.list(s.classes), Ends: p.list(s.ends),
		Past: p.matrix(&s.past, &p.chances), Future: p.matrix(&s.future, &p.payoffs),
	}
}

func (p *pool) list(list []int32) kernel.Span {
	number, _ := p.indices.Add(list)
	return kernel.Span{Start: int32(p.indices.Start(number)), Length: int32(len(list))}
}

func (p *pool) matrix(m *sparse, numbers *intern.Table) kernel.Sparse {
	p.halves = p.halves[:0]
	for _, value := range m.values {
		bits := math.Float64bits(value)
		p.halves = append(p.halves, int32(bits), int32(bits>>32))
	}
	number, _ := numbers.Add(p.halves)
	values := kernel.Span{Start: int32(numbers.Start(number) / 2), Length: int32(len(m.values))}
	return kernel.Sparse{Ends: p.list(m.ends), Columns: p.list(m.columns), Values: values}
}

func (p *pool) finish(f *kernel.Factors) {
	f.Indices, f.Chances, f.Payoffs = p.indices.All(), joinHalves(p.chances.All()), joinHalves(p.payoffs.All())
}

func joinHalves(halves []int32) []float64 {
	numbers := make([]float64, len(halves)/2)
	for i := range numbers {
		numbers[i] = math.Float64frombits(uint64(uint32(halves[2*i])) | uint64(halves[2*i+1])<<32)
	}
	return numbers
}
