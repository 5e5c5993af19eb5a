package cli

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/solver"
)

// smallGame is the most infosets, of both players, whose strategy is printed.
const smallGame = 60

// summary is the result of a run, for people and for programs.
type summary struct {
	game      *solver.Game
	result    *solver.Result
	method    map[string]string // by flag, with the defaults filled in
	flags     *Flags
	precision int    // which is 32 for 16 in a game without units
	ranks     string // empty in a single process
}

// GameJSON is how every JSON object names its game.
type GameJSON struct {
	Game       string            `json:"game"`
	Parameters map[string]string `json:"parameters"`
}

// NewGameJSON names a game.
func NewGameJSON(game *solver.Game) GameJSON {
	named := GameJSON{game.Name(), map[string]string{}}
	for _, parameter := range game.Parameters() {
		named.Parameters[parameter.Name] = parameter.Value
	}
	return named
}

// EvaluationJSON is how every JSON object judges a profile.
type EvaluationJSON struct {
	GameJSON
	Value          float64    `json:"value"`
	Gap            float64    `json:"gap"`
	Gains          [2]float64 `json:"gains"`
	Exploitability float64    `json:"exploitability"`
	Percent        *float64   `json:"exploitability_percent,omitempty"`
}

// NewEvaluationJSON describes an evaluation.
func NewEvaluationJSON(game *solver.Game, e solver.Evaluation) EvaluationJSON {
	object := EvaluationJSON{GameJSON: NewGameJSON(game), Value: e.Value, Gap: e.Gap, Gains: e.Gains, Exploitability: e.Gap / 2}
	if _, size := game.Scale(); size > 0 {
		object.Percent = new(exploitability(e.Gap, size))
	}
	return object
}

// exploitability is half the gap, as a percentage of a scale.
func exploitability(gap, scale float64) float64 { return 100 * gap / 2 / scale }

type resultJSON struct {
	EvaluationJSON
	RegularisedGap *float64    `json:"regularised_gap,omitempty"`
	Iterations     int64       `json:"iterations"`
	Seconds        float64     `json:"seconds"`
	Stopped        solver.Stop `json:"stopped"`
	Target         float64     `json:"target_gap,omitempty"`
	Resumed        int64       `json:"resumed_at,omitempty"`
	RegretSum      *float64    `json:"regret_sum,omitempty"`
	Algo           string      `json:"algo"`
	DGF            string      `json:"dgf,omitempty"`
	Weights        string      `json:"weights,omitempty"`
	Eta            float64     `json:"eta,omitempty"`
	Temperature    float64     `json:"temperature,omitempty"`
	Updates        string      `json:"updates,omitempty"`
	Average        string      `json:"average,omitempty"`
	Restart        bool        `json:"restart,omitempty"`
	Kernel         string      `json:"kernel"`
	Threads        int         `json:"threads"`
	Precision      int         `json:"precision"`
}

func (s summary) object() resultJSON {
	r := s.result
	object := resultJSON{
		EvaluationJSON: NewEvaluationJSON(s.game, r.Evaluation),
		Iterations:     r.Iterations, Seconds: r.Elapsed.Seconds(), Stopped: r.Stop, Target: r.Target, Resumed: r.Resumed,
		Algo: s.method["--algo"], DGF: s.method["--dgf"], Weights: s.method["--weights"], Eta: r.Eta,
		Updates: s.method["--updates"], Average: s.method["--average"], Restart: s.flags.Restart,
		Kernel: r.Kernel, Threads: r.Threads, Precision: s.precision,
	}
	if object.Temperature = float64(s.flags.Temperature); object.Temperature > 0 {
		object.RegularisedGap = &r.RegularisedGap
	}
	if s.flags.Regret {
		object.RegretSum = new(r.Regrets[0] + r.Regrets[1])
	}
	return object
}

// Title names a game with its parameters, of which long ones are cut short.
// After the first few, it leaves out those that have their defaults.
func Title(game *solver.Game) string {
	const alwaysShown = 8
	var settings []string
	for i, parameter := range solver.PlanOf(game).Form.Params {
		if i < alwaysShown || !parameter.IsDefault {
			settings = append(settings, parameter.Name+"="+Brief(parameter.Value))
		}
	}
	if len(settings) == 0 {
		return Printable(game.Name())
	}
	return Printable(game.Name()) + " (" + strings.Join(settings, " ") + ")"
}

// Row prints one line of a table of facts.
func Row(w io.Writer, label, format string, args ...any) {
	fmt.Fprintf(w, "%-15s %s\n", label, fmt.Sprintf(format, args...))
}

// Player names player 1 or 2.
func Player(game *solver.Game, player int) string {
	numbered := fmt.Sprintf("player %d", player)
	name := game.Players()[player-1]
	if name == "" || name == fmt.Sprintf("p%d", player) || strings.EqualFold(name, numbered) {
		return numbered
	}
	return fmt.Sprintf("%s (%s)", numbered, Printable(name))
}

// WriteEvaluation prints a profile's value and gap.
func WriteEvaluation(w io.Writer, game *solver.Game, e solver.Evaluation) {
	Row(w, "value", "%.12g to %s", e.Value, Player(game, 1))
	Row(w, "gap", "%.3g (a best response gains player 1 %.3g, and player 2 %.3g)", e.Gap, e.Gains[0], e.Gains[1])
	if name, size := game.Scale(); size > 0 {
		Row(w, "exploitability", "%.3g%% of the %s (half the gap: what a best response gains, averaged over the players)",
			exploitability(e.Gap, size), Printable(name))
	}
}

func (s summary) write(w io.Writer) {
	o := s.object()
	Row(w, "game", "%s", Title(s.game))
	Row(w, "method", "%s", o.method())
	if len(s.flags.Lock) > 0 {
		Row(w, "locked", "%s; the gap is that of the restricted game", strings.Join(s.flags.Lock.Strings(), ", "))
	}
	resumed := ""
	if o.Resumed > 0 {
		resumed = fmt.Sprintf(", resumed at %d", o.Resumed)
	}
	Row(w, "iterations", "%d in %s%s", o.Iterations, seconds(o.Seconds), resumed)
	Row(w, "kernel", "%s, float%d, %s", o.Kernel, o.Precision, Plural(o.Threads, "thread"))
	if s.ranks != "" {
		Row(w, "ranks", "%s", s.ranks)
	}
	WriteEvaluation(w, s.game, s.result.Evaluation)
	if o.RegularisedGap != nil {
		Row(w, "regularised gap", "%.3g (the gap of the game at temperature %g)", *o.RegularisedGap, o.Temperature)
	}
	if o.RegretSum != nil {
		Row(w, "regret sum", "%.6g", *o.RegretSum)
	}
	if infosets, _ := s.game.Size(); infosets[0]+infosets[1] <= smallGame {
		writeStrategy(w, s.game, s.result.Strategy)
	} else if len(s.flags.Output) == 0 {
		Row(w, "strategy", "%d infosets; save it with -o FILE", infosets[0]+infosets[1])
	}
}

func seconds(s float64) string {
	if s < 1 {
		return fmt.Sprintf("%.3g ms", 1000*min(s, 0.999))
	}
	return fmt.Sprintf("%.2f s", s)
}

// Plural counts things.
func Plural(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

func (o resultJSON) method() string {
	parts := []string{o.Algo}
	switch {
	case o.Temperature > 0:
		parts = append(parts, fmt.Sprintf("temperature %g, eta %.6g", o.Temperature, o.Eta))
	case o.DGF != "":
		parts = append(parts, o.DGF, o.Weights+" weights", fmt.Sprintf("eta %.6g", o.Eta))
	}
	switch o.Average {
	case "":
	case "last":
		parts = append(parts, o.Updates, "last iterate")
	default:
		parts = append(parts, o.Updates, o.Average+" average")
	}
	if o.Restart {
		parts = append(parts, "restarts")
	}
	return strings.Join(parts, ", ")
}

func writeStrategy(w io.Writer, game *solver.Game, strategy *solver.Strategy) {
	for player := 1; player <= 2; player++ {
		heading := "\n" + Player(game, player) + "\n"
		for infoset := range strategy.All(player) {
			fmt.Fprintf(w, "%s  %s: %s\n", heading, Printable(infoset.Phrase), mix(infoset))
			heading = ""
		}
	}
}

// mix leaves out the actions that would show as 0%, and sums up all but the likeliest of very many.
func mix(infoset solver.Infoset) string {
	const mostShown = 50
	negligible := min(0.0005, 0.5/float64(len(infoset.Actions)))
	least := negligible
	if n := len(infoset.Actions); n > mostShown {
		least = max(least, math.Nextafter(slices.Sorted(slices.Values(infoset.Probabilities))[n-mostShown-1], 2))
	}
	var played []string
	others, remainder := 0, 0.0
	for a, probability := range infoset.Probabilities {
		if probability >= least {
			played = append(played, fmt.Sprintf("%s %.3g%%", Printable(infoset.Actions[a]), 100*probability))
		} else if probability >= negligible {
			others, remainder = others+1, remainder+probability
		}
	}
	if others > 0 {
		played = append(played, fmt.Sprintf("%.3g%% in all on %s that -o FILE lists", 100*remainder, Plural(others, "action")))
	}
	return strings.Join(played, ", ")
}

func describeRanks(count int, bytesAnIteration float64) string {
	if bytesAnIteration == 0 {
		return fmt.Sprint(count)
	}
	return fmt.Sprintf("%d, which exchange %s an iteration", count, limit.Bytes(bytesAnIteration))
}
