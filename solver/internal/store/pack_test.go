package store

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/internal/testkit/reference"
)

func TestEveryHalfIsStoredInTwoBytes(t *testing.T) {
	for _, scale := range []float64{1, 0x1p-40, 0x1p30} {
		var numbers []float64
		for _, half := range halves() {
			if !math.IsNaN(float64(half)) {
				numbers = append(numbers, scale*float64(half))
			}
		}
		width, exponent := narrowest(numbers)
		var e encoder
		e.numbers(numbers, width, exponent)
		got := make([]float64, len(numbers))
		if widen(got, e.pending[len(e.pending)-2*len(got):], width, exponent); width != 2 || !slices.Equal(got, numbers) {
			t.Errorf("at a scale of %v they take %d bytes, or come back changed", scale, width)
		}
	}
	if got := halves(); got[0x3c00] != 1 || got[0xc000] != -2 || got[1] != 0x1p-24 || got[0x7bff] != 65504 {
		t.Error("the halves are not IEEE's")
	}
	for want, numbers := range map[int][]float64{4: {1, 1 + 0x1p-11}, 8: {1, 0.1}} {
		if width, _ := narrowest(numbers); width != want {
			t.Errorf("%v take %d bytes, want %d", numbers, width, want)
		}
	}
}

// twins is a game of one player, whose every second decision repeats the one before
// with its hands reversed. Swapping neighbouring hands changes nothing.
type twins struct{ hands int }

func (s twins) form(decisions int) *game.Form {
	form := &game.Form{Words: game.Words{Events: []game.Event{{Kind: game.HandDealt}}, Steps: []game.Step{{}}, ActionLists: [][]string{{"a", "b", "c"}}}}
	first := &form.Players[0]
	first.Exclusions = [][]int32{{0, 1}, {int32(s.hands) - 2, int32(s.hands) - 1}}
	for hand := range s.hands {
		first.Hands = append(first.Hands, game.Hand{Label: string(rune('A' + hand))})
	}
	for i := range int32(decisions) {
		form.Words.Events = append(form.Words.Events, game.Event{Text: string(rune('a' + i))})
		form.Words.Steps = append(form.Words.Steps, game.Step{Before: 1, Event: i + 1})
		first.Add(game.Decision{Infoset: game.Infoset{History: game.History(i + 2)}, Actions: 3, Excluded: 1 + i%2})
	}
	form.Players[1].Hands = []game.Hand{{}}
	return form
}

func (s twins) permutation(mask int32) (hands []int32) {
	for hand := range int32(s.hands) {
		hands = append(hands, hand^mask)
	}
	return hands
}

func (s twins) Of(_, decision int) (int, []int32) {
	return decision &^ 1, s.permutation(int32(decision % 2 * (s.hands - 1)))
}

func (s twins) Permutations(player int) [][]int32 {
	return [][]int32{s.permutation(1), s.permutation(2)}[:2-2*player]
}

func (s twins) weights(_, decision int, row []float64) {
	first, hands := s.Of(0, decision)
	for i := range row {
		random := rand.New(rand.NewPCG(uint64(first), uint64(i/s.hands*s.hands)+uint64(hands[i%s.hands]/2)))
		row[i] = 0x1p-20 * float64(max(random.IntN(3000)-1000, 0))
	}
}

func (s twins) contents() Contents {
	return Contents{Weights: s.weights, Symmetry: s, Read: func(player, decision int, row []float64) {
		s.weights(player, decision, row)
		proportion(row, s.hands)
	}}
}

func TestSymmetricWeightsAreStoredOnce(t *testing.T) {
	const decisions = 40
	s := twins{64}
	ix := NewIndex(s.form(decisions))
	want := listing(ix, s.contents().Read)
	var file, empty bytes.Buffer
	writeBinary(&file, ix, s.contents())
	writeBinary(&empty, ix, Contents{Read: NewTable(ix).Read})
	if most := empty.Len() + decisions/2*(3*31*2+8) + 2*(64+2); file.Len() > most {
		t.Errorf("the file has %d bytes, want at most %d", file.Len(), most)
	}
	for _, reader := range []*Index{ix, NewIndex(reference.Enumerate(ix.Form)), NewIndex(reversedActions(ix.Form))} {
		table, err := readStrategy(inMemory(file.Bytes()), reader, false)
		if err != nil || !maps.Equal(listing(reader, table.Read), want) || table.Complete(0) != nil {
			t.Fatalf("it comes back changed (%v)", err)
		}
	}
}

func TestEditsLieOverAPackedStrategy(t *testing.T) {
	ix := NewIndex(randomgame.FormWithHands(5, 300, [2]int{1, 3}))
	table, want := Copy(ix, Contents{Read: byName(ix)}), listing(ix, byName(ix))
	at := Infoset{0, ix.decisions(0) / 2, 0}
	labels := ix.Actions(0, at.Decision)
	if err := table.Set(0, ix.Key(at), map[string]float64{labels[0]: 1}); err != nil {
		t.Fatal(err)
	}
	for i, label := range labels {
		want["1 "+ix.Key(at)+"/"+label] = float64(flag(i == 0))
	}
	if !maps.Equal(listing(ix, table.Read), want) {
		t.Error("setting one infoset changed others, or not that one")
	}
}

// A faulty writer's file has a right checksum. It must be refused, or be a strategy.
func TestUnsoundFilesAreRefused(t *testing.T) {
	s := twins{4}
	ix := NewIndex(s.form(4))
	var file bytes.Buffer
	writeBinary(&file, ix, s.contents())
	refused := 0
	for i := len(magic(strategyFormat)); i < file.Len()-checksumBytes; i++ {
		for _, change := range []byte{1, 2, 8, 16, 64, 128, 255} {
			body := bytes.Clone(file.Bytes()[:file.Len()-checksumBytes])
			body[i] ^= change
			table, err := readStrategy(inMemory(binary.LittleEndian.AppendUint32(body, crc32.Checksum(body, castagnoli))), ix, true)
			if err != nil {
				refused++
				continue
			}
			for entry := range ix.Entries(table.Read, 0) {
				if !isStrategy(entry.Probabilities, 1, false) {
					t.Fatalf("with byte %d changed by %d, %s has %v", i, change, entry.Key, entry.Probabilities)
				}
			}
		}
	}
	if refused == 0 {
		t.Error("nothing was refused")
	}
}
