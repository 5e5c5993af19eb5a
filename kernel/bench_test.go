package kernel

import (
	"fmt"
	"testing"

	"github.com/efgc/efgc/internal/codegen/codelet"
)

func benchEverySet(b *testing.B, double func(*testing.B, *Set[float64]), single func(*testing.B, *Set[float32])) {
	for _, name := range Available() {
		b.Run("kernel="+name+"/precision=64", func(b *testing.B) { double(b, choose[float64](b, name)) })
		b.Run("kernel="+name+"/precision=32", func(b *testing.B) { single(b, choose[float32](b, name)) })
	}
}

func BenchmarkRules(b *testing.B) { benchEverySet(b, benchRules[float64], benchRules[float32]) }

func benchRules[T Float](b *testing.B, set *Set[T]) {
	const lanes = 256
	for rule, named := range codelet.Rules {
		for _, actions := range []int32{2, 6} {
			b.Run(fmt.Sprintf("rule=%s/actions=%d", named.Name, actions), func(b *testing.B) {
				band, f := randomBand[T](Rule(rule), actions, lanes)
				f.Set = set
				for b.Loop() {
					f.Apply(Rule(rule), &band)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*lanes), "ns/infoset")
			})
		}
	}
}

func BenchmarkProducts(b *testing.B) {
	benchEverySet(b, benchProducts[float64], benchProducts[float32])
}

func benchProducts[T Float](b *testing.B, set *Set[T]) {
	const hands = 40
	random := seeded(1)
	uses, block := randomUses(random, 32, hands, hands, Slack), numbers[float64](random, hands*hands, -1, 1)
	entry := func(row, column int) float64 { return block[row*hands+column] }
	pairs := randomHands(random, hands, 1)
	fold, showdown := randomMatchup(random, [2][][]int32{pairs, pairs}, false), randomMatchup(random, [2][][]int32{pairs, pairs}, true)
	for _, form := range []struct {
		name string
		add  func(*Product[T])
	}{
		{"dense", func(p *Product[T]) { p.AddDense(hands, hands, entry, uses) }},
		{"sparse", func(p *Product[T]) { p.AddEntries(spellOut(hands, hands, entry, uses), nil) }},
		{"constant", func(p *Product[T]) { p.AddMatchup(fold, uses, NewSweeps[T](new(Tables))) }},
		{"ranked", func(p *Product[T]) { p.AddMatchup(showdown, uses, NewSweeps[T](new(Tables))) }},
		{"ranked,afresh", func(p *Product[T]) { p.AddMatchup(showdown, uses, nil) }},
	} {
		b.Run("form="+form.name, func(b *testing.B) {
			p, work := set.NewProduct(), new(Workspace[T])
			form.add(p)
			loss, reach := NewVector[T](testSize), numbers[T](random, testSize, 0, 1)
			for b.Loop() {
				p.Apply(loss, reach, work)
			}
		})
	}
}

func BenchmarkLinks(b *testing.B) { benchEverySet(b, benchLinks[float64], benchLinks[float32]) }

func benchLinks[T Float](b *testing.B, set *Set[T]) {
	const children = 1040
	for _, length := range []int32{1, 5, 104} {
		b.Run(fmt.Sprint("run=", length), func(b *testing.B) {
			var runs []Run
			for child := int32(0); child < children; child += length {
				runs = append(runs, Run{child, child * 7 % children, length})
			}
			link, below, above := set.NewLink(runs), NewVector[T](children), NewVector[T](2*children)
			for b.Loop() {
				link.Down(below, above)
				link.Up(below, above)
			}
		})
	}
}
