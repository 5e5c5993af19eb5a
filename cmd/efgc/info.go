package main

import (
	"fmt"
	"io"
	"runtime/debug"
	"strings"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/solver"
)

type infoCommand struct {
	JSON   bool `name:"json" help:"Print one JSON object."`
	Theory bool `name:"theory" help:"Work out the theory's constants even for a large game."`
	Dump   bool `name:"dump" help:"Print the compiled plan, and the steps of a pass, instead."`
	gameArgs
}

func (*infoCommand) Help() string { return example("efgc info leduc --set ranks=13") }

// info is what the command shows. Each pair is of players 1 and 2.
type info struct {
	cli.GameJSON
	Players   [2]string `json:"players"`
	Infosets  [2]int    `json:"infosets"`
	Sequences [2]int    `json:"sequences"`
	Hands     [2]int    `json:"hands"`
	Decisions [2]int    `json:"decisions"`
	Sum       float64   `json:"payoff_sum"`
	Scale     *scale    `json:"scale,omitempty"`
	// Expansion is "public tree", "merged states" or "enumeration", and Because says what ruled out the first.
	Expansion string       `json:"expansion"`
	Because   string       `json:"enumerated_because,omitempty"`
	Symmetry  symmetry     `json:"symmetry"`
	Layout    plan.Summary `json:"layout"`
	// Memory64 to Memory16 are what the default method allocates, and Loading
	// the peak of reading and compiling. The totals are efgc solve's peaks.
	Memory64 int64 `json:"memory_bytes"`
	Memory32 int64 `json:"memory_bytes_float32"`
	Memory16 int64 `json:"memory_bytes_float16"`
	Loading  int64 `json:"loading_memory_bytes"`
	Total64  int64 `json:"total_memory_bytes"`
	Total32  int64 `json:"total_memory_bytes_float32"`
	Total16  int64 `json:"total_memory_bytes_float16"`
	cli.Theory
}

// symmetry is a game.Symmetry.
type symmetry struct {
	Alike  [][]string `json:"alike"`
	Broken []string   `json:"broken"`
	// Used is false in a game that is too small to gain by it.
	Used bool `json:"used"`
}

type scale struct {
	Name string  `json:"name"`
	Size float64 `json:"size"`
}

func (c *infoCommand) Run(console *cli.Console) error {
	if c.Dump && (c.JSON || c.Theory) {
		return cli.Usagef("--dump prints the plan alone, so it cannot go with --json or --theory")
	}
	plan, err := c.compile(console)
	if err != nil {
		return err
	}
	if c.Dump {
		plan.Dump(console.Out)
		return nil
	}
	game := solver.FromPlan(plan)
	info, err := newInfo(game, plan)
	if err != nil {
		return err
	}
	if info.Theory, err = cli.NewTheory(game, c.Memory, c.Theory); err != nil {
		return err
	}
	if c.JSON {
		return console.JSON(info)
	}
	info.writeGame(console.Out, game)
	info.writePlan(console.Out)
	info.Theory.Write(console.Out)
	return nil
}

func newInfo(game *solver.Game, p *plan.Plan) (i info, err error) {
	i = info{
		GameJSON: cli.NewGameJSON(game), Players: game.Players(), Sum: p.Form.Sum,
		Expansion: "public tree", Because: p.Form.Enumerated, Layout: p.Summary(),
	}
	found := p.Form.Symmetry
	i.Symmetry = symmetry{append([][]string{}, found.Alike...), append([]string{}, found.Broken...), len(p.Form.Swaps()) > 0}
	if p.Factored != nil {
		i.Expansion = "merged states"
	} else if i.Because != "" {
		i.Expansion = "enumeration"
	}
	if name, size := game.Scale(); size > 0 {
		i.Scale = &scale{name, size}
	}
	i.Infosets, i.Sequences = game.Size()
	for player, treeplex := range p.Form.Players {
		i.Hands[player], i.Decisions[player] = len(treeplex.Hands), treeplex.Len()
	}
	debug.FreeOSMemory()
	held, peak := limit.Used()
	for precision, bytes := range map[int]*int64{64: &i.Memory64, 32: &i.Memory32, 16: &i.Memory16} {
		if *bytes, err = game.Memory(solver.Options{Precision: precision}); err != nil {
			return i, err
		}
	}
	i.Loading, i.Total64, i.Total32, i.Total16 = peak, max(peak, held+i.Memory64), max(peak, held+i.Memory32), max(peak, held+i.Memory16)
	return i, err
}

// describeValue leaves a range whole, but not a matrix.
func describeValue(value string) string {
	const longest, shown = 1000, 100
	if len(value) <= longest {
		return cli.Printable(value)
	}
	return fmt.Sprintf("%s (%s in all)", cli.Shortened(value, shown), limit.Bytes(float64(len(value))))
}

func pair(of [2]int) string { return fmt.Sprintf("%d and %d", of[0], of[1]) }

func (i info) writeGame(w io.Writer, game *solver.Game) {
	cli.Row(w, "game", "%s", cli.Printable(i.Game))
	label := "parameters"
	for _, parameter := range game.Parameters() {
		cli.Row(w, label, "%s = %s", parameter.Name, describeValue(parameter.Value))
		label = ""
	}
	cli.Row(w, "players", "%s and %s", cli.Printable(i.Players[0]), cli.Printable(i.Players[1]))
	if i.Sum != 0 {
		cli.Row(w, "payoffs sum to", "%g", i.Sum)
	}
	if i.Scale != nil {
		cli.Row(w, "scale", "%s = %g", cli.Printable(i.Scale.Name), i.Scale.Size)
	}
	cli.Row(w, "infosets", "%s", pair(i.Infosets))
	cli.Row(w, "sequences", "%s", pair(i.Sequences))
}

func (i info) writeSymmetry(w io.Writer) {
	label := "symmetry"
	line := func(text string) {
		cli.Row(w, label, "%s", cli.Printable(text))
		label = ""
	}
	for _, suits := range i.Symmetry.Alike {
		line("the suits " + strings.Join(suits, ", ") + " are alike")
	}
	if i.Symmetry.Used {
		solved := i.Layout.Solved
		line(fmt.Sprintf("that leaves %s sequences to solve, %.2g of all", pair(solved), float64(solved[0]+solved[1])/float64(i.Sequences[0]+i.Sequences[1])))
	} else if len(i.Symmetry.Alike) > 0 {
		line("the game is too small to gain by that")
	}
	for _, why := range i.Symmetry.Broken {
		line("not " + why)
	}
}

func (i info) writePlan(w io.Writer) {
	if i.Because == "" {
		cli.Row(w, "expansion", "%s: %s decisions, over %s hands", i.Expansion, pair(i.Decisions), pair(i.Hands))
	} else {
		cli.Row(w, "expansion", "%s: %s", i.Expansion, i.Because)
	}
	i.writeSymmetry(w)
	cli.Row(w, "layout", "%s bands, with %.0f%% and %.0f%% of lanes filled; %s for threads",
		pair(i.Layout.Bands), 100*i.Layout.LanesFilled[0], 100*i.Layout.LanesFilled[1], cli.Plural(i.Layout.Units, "unit"))
	label := "payoffs"
	for _, form := range i.Layout.Payoffs {
		cli.Row(w, label, "%s: %s in %s, covering %d entries", form.Form, cli.Plural(form.Blocks, "block"), cli.Plural(form.Uses, "place"), form.Entries)
		label = ""
	}
	size := func(bytes int64) string { return limit.Bytes(float64(bytes)) }
	cli.Row(w, "memory", "%s in all, or %s with --precision 32, or %s with 16", size(i.Total64), size(i.Total32), size(i.Total16))
	cli.Row(w, "", "loading peaks at %s; solving then takes %s, %s or %s", size(i.Loading), size(i.Memory64), size(i.Memory32), size(i.Memory16))
}
