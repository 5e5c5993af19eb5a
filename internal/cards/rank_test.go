package cards

import (
	"math/rand/v2"
	"testing"
)

// forEachFive visits every five of the cards.
func forEachFive(cards, chosen []Card, visit func([]Card)) {
	if len(chosen) == 5 {
		visit(chosen)
		return
	}
	for i, c := range cards {
		forEachFive(cards[i+1:], append(chosen, c), visit)
	}
}

func pack() []Card {
	cards := make([]Card, PackSize)
	for i := range cards {
		cards[i] = Card(i)
	}
	return cards
}

func TestCountsOfAllFiveCardHands(t *testing.T) {
	tied := map[int32]int{}
	forEachFive(pack(), make([]Card, 0, 5), func(five []Card) { tied[Rank(five)]++ })
	var hands, values [straightFlush + 1]int
	for value, n := range tied {
		hands[value>>(2*rankBits)] += n
		values[value>>(2*rankBits)]++
	}
	if want := [...]int{1302540, 1098240, 123552, 54912, 10200, 5108, 3744, 624, 40}; hands != want {
		t.Errorf("hands in each category: got %v, want %v", hands, want)
	}
	if want := [...]int{1277, 2860, 858, 858, 10, 1277, 156, 156, 10}; values != want {
		t.Errorf("values in each category: got %v, want %v", values, want)
	}
}

func TestOrderOfHands(t *testing.T) {
	ascending := []string{
		"7c5d4h3s2c", "KcQdJhTs8c", "Ac6d4h3s2c", "AcKdQh3s2c",
		"2c2dAhKsQc", "3c3d5h4s2c", "3c3d6h4s2c", "AcAdKhQsJc",
		"3c3d2h2sAc", "KcKdQhQsAc", "AcAd2h2s3c", "AcAd2h2s4c", "AcAd3h3s2c",
		"2c2d2hAsKc", "3c3d3hKsQc", "3c3d3hAs2c",
		"Ac2d3h4s5c", "2c3d4h5s6c", "TcJdQhKsAc",
		"7c5c4c3c2c", "AdKdQdJd8d", "AcKcQcJc9c",
		"2c2d2hAsAc", "3c3d3h2s2c", "3c3d3h4s4c",
		"2c2d2h2sAc", "3c3d3h3s2c", "3c3d3h3s4c",
		"Ac2c3c4c5c", "2d3d4d5d6d", "TsJsQsKsAs",
	}
	for i, better := range ascending[1:] {
		if Rank(mustParse(t, better)) <= Rank(mustParse(t, ascending[i])) {
			t.Errorf("%s does not beat %s", better, ascending[i])
		}
	}
}

func TestMoreCardsRankAsTheirBestFive(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// Short packs make the rare categories common.
	for _, cards := range [][]Card{pack(), pack()[:16], pack()[28:], append(pack()[:20], pack()[48:]...)} {
		for trial := range 30_000 {
			random.Shuffle(len(cards), func(i, j int) { cards[i], cards[j] = cards[j], cards[i] })
			held, best := cards[:6+trial%2], int32(0)
			forEachFive(held, make([]Card, 0, 5), func(five []Card) { best = max(best, Rank(five)) })
			if got := Rank(held); got != best {
				t.Fatalf("%v: got %#x, want %#x", held, got, best)
			}
		}
	}
}

func BenchmarkRankSeven(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	hands := make([][7]Card, 1<<14)
	for i := range hands {
		for k, c := range random.Perm(PackSize)[:7] {
			hands[i][k] = Card(c)
		}
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		Rank(hands[i%len(hands)][:])
	}
}
