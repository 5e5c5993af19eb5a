package speed

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/efgc/efgc/kernel"
)

// BenchmarkYardstick reports a built solver's speed on one thread over the
// yardstick's and over that of efgc solve. Run it with -benchtime 1x.
func BenchmarkYardstick(b *testing.B) {
	w := newWorkshop(b)
	methods := []struct{ name, flags, yardstick string }{
		{"cfr+", "--algo cfr+", "cfr+"},
		{"oftrl", "--algo oftrl --eta 1", "oftrl eta=1"},
		{"oomd-entropy", "--algo oomd --dgf entropy --eta 1", "oomd eta=1 dgf=entropy"},
	}
	for _, game := range []string{"kuhn", "leduc", "leduc13", "liars_dice6", "goofspiel5", "leduc3", "leduc8cap3", "leduc20cap1", "irregular"} {
		for _, method := range methods {
			for _, name := range kernel.Available() {
				b.Run(fmt.Sprintf("game=%s/method=%s/kernel=%s", game, method.name, name), func(b *testing.B) {
					flags, words := method.flags+" --threads 1 --kernel "+name, strings.Fields(method.yardstick)
					yardstick := func(iterations int) []string {
						return append([]string{w.yardstick(b, "flat"), w.tree(b, game), words[0], strconv.Itoa(iterations)}, words[1:]...)
					}
					best := race(b, withFlags(w.built(b, game), flags), yardstick, withFlags(w.interpreted(b, game), flags))
					b.ReportMetric(best[1]/best[0], "x-yardstick")
					b.ReportMetric(best[2]/best[0], "x-solve")
				})
			}
		}
	}
}

// BenchmarkThreads reports the speed of two threads over one.
func BenchmarkThreads(b *testing.B) {
	w := newWorkshop(b)
	for _, game := range []string{"liars_dice6", "leduc40", "liars_dice7", "battleship3", "turn-full"} {
		for _, method := range []string{"cfr+", "oftrl --eta 1"} {
			b.Run(fmt.Sprintf("game=%s/method=%s", game, strings.Fields(method)[0]), func(b *testing.B) {
				program := w.built(b, game)
				best := race(b, withFlags(program, "--threads 2 --algo "+method), withFlags(program, "--threads 1 --algo "+method))
				b.ReportMetric(best[1]/best[0], "x-one-thread")
			})
		}
	}
}

// BenchmarkBuiltRiver reports a built solver's speed over that of efgc solve, on games too wide for the yardstick.
func BenchmarkBuiltRiver(b *testing.B) {
	w := newWorkshop(b)
	for _, game := range []string{"river-full", "river-typed", "river-three-bets"} {
		for _, method := range []string{"cfr+", "oftrl --eta 1"} {
			b.Run(fmt.Sprintf("game=%s/method=%s", game, strings.Fields(method)[0]), func(b *testing.B) {
				flags := "--threads 1 --algo " + method
				best := race(b, withFlags(w.built(b, game), flags), withFlags(w.interpreted(b, game), flags))
				b.ReportMetric(best[1]/best[0], "x-solve")
			})
		}
	}
}
