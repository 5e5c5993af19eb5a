package cards

import (
	"fmt"
	"strings"
	"testing"
)

func mustParse(t testing.TB, text string) []Card {
	t.Helper()
	cards, err := ParseCards(text)
	if err != nil {
		t.Fatal(err)
	}
	return cards
}

func TestEveryCardReadsBack(t *testing.T) {
	for c := range Card(PackSize) {
		if got := mustParse(t, c.String()); len(got) != 1 || got[0] != c {
			t.Errorf("%d is spelled %v, which reads as %v", c, c, got)
		}
	}
	if got := fmt.Sprint(Card(0), Card(6), Card(51)); got != "2c 3h As" {
		t.Errorf("got %s", got)
	}
}

func TestParseCards(t *testing.T) {
	for _, text := range []string{"KsTd7h", " ks, 10D,7H,\n", "K s\tT d 7 h", "K♠️ 10♦ 7♡"} {
		if got := fmt.Sprint(mustParse(t, text)); got != "[Ks Td 7h]" {
			t.Errorf("%q reads as %s", text, got)
		}
	}
	for text, want := range map[string]string{
		"KsTdks": "the card Ks is repeated",
		"Ks 1d":  `"1d" is not a card: expected a rank`,
		"KsTx":   `"Tx" is not a card: expected a suit`,
		"KsT":    `"T" is not a card: expected a suit`,
	} {
		if _, err := ParseCards(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
