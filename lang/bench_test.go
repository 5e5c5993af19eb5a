package lang

import "testing"

// BenchmarkForm times the way from a file's bytes to its sequence form.
func BenchmarkForm(b *testing.B) {
	for _, c := range []struct {
		name, file string
		settings   []string
	}{
		{"kuhn", "kuhn.efg", nil},
		{"leduc", "leduc.efg", nil},
		{"leduc40", "leduc.efg", []string{"ranks=40"}},
		{"liars_dice6", "liars_dice.efg", nil},
		{"goofspiel5", "goofspiel.efg", nil},
		{"battleship3", "battleship.efg", []string{"width=3"}},
		{"river-typed", "holdem.efg", nil},
		{"river-full", "holdem.efg", riverFull},
		{"turn-full", "holdem.efg", turnFull},
		{"flop-typed", "holdem.efg", flopTyped},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(shipped(b, c.file, c.settings...).Form())(b)
			}
		})
	}
}

// BenchmarkTree lists every play of games whose sizes differ about tenfold.
func BenchmarkTree(b *testing.B) {
	for _, c := range [][2]string{{"liars_dice.efg", "sides=6"}, {"leduc.efg", "ranks=10"}, {"leduc.efg", "ranks=22"}} {
		b.Run(c[0]+"/"+c[1], func(b *testing.B) {
			b.ReportAllocs()
			nodes := 0
			for b.Loop() {
				nodes += len(must(shipped(b, c[0], c[1]).Tree())(b).Nodes)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(nodes), "ns/node")
		})
	}
}
