package randomgame

import (
	"math/rand/v2"
	"strconv"
	"strings"
)

// Rules returns a game file with secret moves, private draws and signals, in
// which many plays reach the same state. It has about so many moves in a play.
//
// If careless, a move may depend on what its player has not seen, a deck may
// run out and a divisor may be zero, so that many of the games have a mistake.
func Rules(seed uint64, moves int, careless bool) string {
	a := &author{Rand: rand.New(rand.NewPCG(seed, 3)), careless: careless}
	rounds := 1 + a.IntN(min(3, moves))
	var round []string
	for a.moves = moves / rounds; a.moves > 0; {
		round = append(round, a.fill(a.oneOf("M", "M; S", "M; S; S", "if C { M } else { S }"), 2))
	}
	return a.fill(`deck cards = 1..3 times `+strconv.Itoa(map[bool]int{false: moves, true: 1}[careless])+`
var x = 0; var y = 1; var marks = {}; var tried = [{}, {}]
func twisted(n) = (n * n + x) % 3
proc attempt(p) {
  let cell = p picks (set(0..2) - tried[p]) + {3} secretly
  tried[p] += {cell} - {3}
  return cell
}
play {
  for round in 1..`+strconv.Itoa(rounds)+` {
    `+strings.Join(round, "\n    ")+`
  }
  p1 wins N - 2 * N + len(marks) / 3
}
`, 1)
}

type author struct {
	*rand.Rand
	careless bool
	moves    int // left to write
}

func (a *author) oneOf(choices ...string) string { return choices[a.IntN(len(choices))] }

// fill replaces M by a move, S by a statement, C by a condition, N by a number, V by a variable and P by a player.
func (a *author) fill(template string, depth int) string {
	var b strings.Builder
	for _, r := range template {
		switch r {
		case 'M':
			a.moves--
			b.WriteString(a.fill(a.move(), depth-1))
		case 'S':
			b.WriteString(a.fill(a.statement(depth), depth-1))
		case 'C':
			b.WriteString(a.fill(a.oneOf("N == N", "N < N", "N in marks", "N != 1"), 0))
		case 'N':
			b.WriteString(a.oneOf("x", "y", "x", "y", "twisted(y)", "(x + y) % 3", "len(marks)", "1"))
		case 'V':
			b.WriteString(a.oneOf("x", "y"))
		case 'P':
			b.WriteString(a.oneOf("p1", "p2"))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

func (a *author) move() string {
	if a.careless && a.IntN(5) == 0 {
		return a.oneOf("V = P picks 0..N secretly", "V = P picks 0..1 secretly", "V = (draw 2 from cards secretly)[0]")
	}
	// A player is first told which move is next, since the last one may have been skipped unseen.
	player := a.oneOf("p1", "p2")
	told := func(move string) string {
		return `show "m` + strconv.Itoa(a.moves) + `" to ` + player + "; " + strings.ReplaceAll(move, "P", player)
	}
	return a.oneOf(
		told("V = (N + (P picks 0..2 secretly)) % 3"), told("V = (N + (P picks 0..2 secretly)) % 3"), told("marks += {attempt(P) % 2}"),
		told("V = attempt(P) % 3"), told("P chooses secretly { left { S }; right }"), told("V = (N + (P picks 0..1)) % 3"),
		"V = (N + (roll 0..1 weighted [1, 3] for P)) % 3", "V = (N + (roll 0..1 "+a.oneOf("", "secretly")+")) % 3",
		"V = (draw cards for P) - 1",
	)
}

func (a *author) statement(depth int) string {
	if a.careless && a.IntN(8) == 0 {
		return a.oneOf("if C { P wins 1 / N }", `show if C then 1 else "1" to P`, "if C { require C }")
	}
	if depth <= 0 {
		return a.oneOf("V = N % 3", "show N to P")
	}
	return a.oneOf("show N == N to P", "show C", "if C { S }", "if C and C { P wins N }", "if C and C { tie }", "V = (N + N) % 3")
}
