package store

import (
	"bytes"
	"errors"
	"fmt"
	"hash/fnv"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/internal/testkit/reference"
)

// byName is a strategy that depends on nothing but keys and labels.
func byName(ix *Index) Source {
	return func(player, decision int, row []float64) {
		clear(row)
		for hand := range ix.Present(player, decision) {
			weights, sum := map[string]float64{}, 0.0
			for _, label := range ix.Actions(player, decision) {
				hash := fnv.New32a()
				fmt.Fprint(hash, player, ix.Key(Infoset{player, decision, hand}), label)
				weights[label] = float64(1 + hash.Sum32()%1000)
				sum += weights[label]
			}
			for action, label := range ix.Actions(player, decision) {
				row[action*ix.Hands(player)+hand] = weights[label] / sum
			}
		}
	}
}

func listing(ix *Index, strategy Source) map[string]float64 {
	all := map[string]float64{}
	for player := range 2 {
		for entry := range ix.Entries(strategy, player) {
			for action, label := range entry.Actions {
				all[fmt.Sprintf("%d %s/%s", player+1, entry.Key, label)] = entry.Probabilities[action]
			}
		}
	}
	return all
}

// reversedActions returns a form whose actions come in another order.
func reversedActions(form *game.Form) *game.Form {
	reversed := *form
	reversed.Words.ActionLists = nil
	for _, labels := range form.Words.ActionLists {
		labels = slices.Clone(labels)
		slices.Reverse(labels)
		reversed.Words.ActionLists = append(reversed.Words.ActionLists, labels)
	}
	return &reversed
}

// compilations are the same infosets as different compilers might list them.
func compilations(seed uint64) []*Index {
	form := randomgame.FormWithHands(seed, 40, [2]int{1 + int(seed%7), 1 + int(seed%5)})
	return []*Index{NewIndex(form), NewIndex(reference.Enumerate(form)), NewIndex(reversedActions(form))}
}

func TestStrategiesOutliveTheCompilation(t *testing.T) {
	for seed := range uint64(12) {
		all := compilations(seed)
		want := listing(all[0], byName(all[0]))
		for _, name := range []string{"s.json", "s.csv", "s.bin"} {
			path := filepath.Join(t.TempDir(), name)
			for i, writer := range all {
				if err := SaveStrategy(path, writer, Contents{Read: byName(writer)}); err != nil {
					t.Fatal(err)
				}
				for j, reader := range all {
					table, err := LoadStrategy(path, reader, false)
					if err != nil || !maps.Equal(listing(reader, table.Read), want) {
						t.Fatalf("seed %d, %s from compilation %d to %d: differs (%v)", seed, name, i, j, err)
					}
				}
			}
		}
	}
}

func TestFindInvertsKey(t *testing.T) {
	for seed := range uint64(20) {
		ix := NewIndex(randomgame.Form(seed, 30))
		for player := range 2 {
			for decision := range ix.decisions(player) {
				for hand := range ix.Hands(player) {
					at := Infoset{player, decision, hand}
					if got, ok := ix.Find(player, ix.Key(at)); ok == ix.isAbsent(at) || ok && got != at {
						t.Fatalf("seed %d: Find(%q) = %v, %v; want %v", seed, ix.Key(at), got, ok, at)
					}
				}
			}
		}
	}
}

func saveCheckpoint(t *testing.T, ix *Index) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "checkpoint")
	if err := SaveCheckpoint(path, ix, []byte(`{"t":7}`), []StateVector{{Vector: NewTable(ix), Name: "empty"}, {Vector: Copy(ix, Contents{Read: byName(ix)}), Name: "full"}}); err != nil {
		t.Fatal(err)
	}
	return path
}

func restore(path string, ix *Index) (*Table, error) {
	checkpoint, err := OpenCheckpoint(path, ix)
	if err != nil {
		return nil, err
	}
	defer checkpoint.Close()
	if string(checkpoint.State) != `{"t":7}` {
		return nil, fmt.Errorf("the state is %s", checkpoint.State)
	}
	full := NewTable(ix)
	return full, checkpoint.Restore([]StateVector{{Vector: full, Name: "full"}, {Vector: NewTable(ix), Name: "empty"}})
}

func TestCheckpointsOutliveTheCompilation(t *testing.T) {
	for seed := range uint64(12) {
		all := compilations(seed)
		for _, writer := range all {
			path := saveCheckpoint(t, writer)
			for _, reader := range all {
				full, err := restore(path, reader)
				if err != nil || !maps.Equal(listing(reader, full.Read), listing(writer, byName(writer))) {
					t.Fatalf("seed %d: differs (%v)", seed, err)
				}
			}
		}
	}
}

func TestEveryDamageIsRefused(t *testing.T) {
	ix := NewIndex(randomgame.FormWithHands(3, 8, [2]int{2, 3}))
	path := saveCheckpoint(t, ix)
	whole, _ := os.ReadFile(path)
	for i := range whole {
		flipped := bytes.Clone(whole)
		flipped[i] ^= 4
		for _, damaged := range [][]byte{whole[:i], flipped} {
			os.WriteFile(path, damaged, 0o666)
			if _, err := restore(path, ix); err == nil {
				t.Fatalf("damage at byte %d of %d went unnoticed", i, len(whole))
			}
		}
	}
}

func TestCheckpointOfAnotherGame(t *testing.T) {
	form := randomgame.Form(3, 30)
	form.Params = []game.Param{{Name: "n", Value: "1"}}
	path := saveCheckpoint(t, NewIndex(form))
	form.Params[0].Value = "2"
	if _, err := restore(path, NewIndex(form)); !errors.Is(err, ErrForeign) {
		t.Errorf("other parameters: %v", err)
	}
	other := randomgame.Form(4, 30)
	other.Name = form.Name
	if _, err := restore(path, NewIndex(other)); err == nil {
		t.Error("other infosets were accepted")
	}
}

func FuzzReadStrategy(f *testing.F) {
	ix := NewIndex(randomgame.FormWithHands(3, 8, [2]int{2, 3}))
	for _, name := range []string{"s.json", "s.csv", "s.bin"} {
		path := filepath.Join(f.TempDir(), name)
		if err := SaveStrategy(path, ix, Contents{Read: byName(ix)}); err != nil {
			f.Fatal(err)
		}
		data, _ := os.ReadFile(path)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		table, err := readStrategy(inMemory(data), ix, true)
		if err != nil {
			return
		}
		for name, probability := range listing(ix, table.Read) {
			if math.IsNaN(probability) || probability < 0 || probability > 1+1e-9 {
				t.Errorf("%s is %v", name, probability)
			}
		}
	})
}

// BenchmarkSave has about as many sequences as a hold'em turn.
func BenchmarkSave(b *testing.B) {
	ix := NewIndex(randomgame.FormWithHands(1, 5000, [2]int{1128, 1128}))
	table := Copy(ix, Contents{Read: func(player, decision int, row []float64) {
		for i := range row {
			row[i] = 1 / float64(len(ix.Actions(player, decision))) * (1 + 1e-14)
		}
	}})
	for _, name := range []string{"s.bin", "s.json", "s.csv"} {
		b.Run(name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), name)
			for b.Loop() {
				if err := SaveStrategy(path, ix, Contents{Read: table.Read}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(ix.Sequences()), "sequences")
		})
	}
}
