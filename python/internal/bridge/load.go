package bridge

import (
	"slices"
	"strings"
	"sync"

	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/gamefile"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/solver/flat"
)

// loaded is a compiled game, with the source that reports and the payoff matrix come from.
type loaded struct {
	*flat.Game
	source              *lang.Source
	path                string // empty unless it is from a file
	maxMemory           int64
	infosets, sequences [2]int
	mostTerms           float64
	large               bool
}

// description is what Python keeps of a game.
type description struct {
	cli.GameJSON
	Title     string    `json:"title"`
	Players   [2]string `json:"players"`
	Infosets  [2]int    `json:"infosets"`
	Sequences [2]int    `json:"sequences"`
}

type loadRequest struct {
	Path string
	// Text, unless nil, stands in for the file.
	Text *string
	// Keywords are flags of loading where there are such, and otherwise Parameters.
	Parameters, Keywords []lang.Setting
}

func (r loadRequest) split() (settings []lang.Setting, flags cli.Loading, err error) {
	var args []string
	settings, names := r.Parameters, cli.FlagNames[cli.Loading]()
	for _, keyword := range r.Keywords {
		if name := strings.ReplaceAll(keyword.Name, "_", "-"); slices.Contains(names, name) {
			args = append(args, "--"+name+"="+keyword.Value)
		} else {
			settings = append(settings, keyword)
		}
	}
	flags, err = cli.ParseFlags[cli.Loading](args)
	return settings, flags, err
}

func load(c *call, r loadRequest) (description, error) {
	settings, flags, err := r.split()
	if err != nil {
		return description{}, err
	}
	g := &loaded{maxMemory: int64(flags.MaxMemory)}
	file := gamefile.File{Path: r.Path}
	if r.Text != nil {
		file.Data = []byte(*r.Text)
	} else if file, err = gamefile.Open(r.Path, int64(flags.MaxFileBytes)); err != nil {
		return description{}, err
	} else {
		g.path = file.Path
	}
	g.source, err = lang.Read(file.Path, file.Data, lang.Options{
		Settings: settings, Limits: flags.Limits(), NoSymmetry: flags.NoSymmetry(), Warn: c.warn,
		Watch: func(stage string, done, total int64) error {
			c.show(cli.StageLine(stage, done, total))
			return c.ctx.Err()
		},
	})
	if err != nil {
		return description{}, err
	}
	return g.compile(c)
}

func (g *loaded) compile(c *call) (description, error) {
	c.large = true         // a refusal may leave much behind
	var measured sync.Once // other spellings of the game may be compiled later
	plan, err := gamefile.Compile(g.source, func(form *game.Form) (*plan.Plan, error) {
		measured.Do(func() { g.mostTerms = form.MostTerms() })
		if err := c.ctx.Err(); err != nil {
			return nil, err
		}
		c.show("compiling the game")
		return compiler.Compile(form)
	})
	if err != nil {
		return description{}, err
	}
	if g.Game, err = flat.New(solver.FromPlan(plan)); err != nil {
		return description{}, err
	}
	solving, err := g.Memory(solver.Options{})
	if err != nil {
		return description{}, err
	}
	// Listing and compiling a game leave several times the solver's memory behind.
	g.large = 8*solving > largeBytes
	g.make(c, g)
	g.infosets, g.sequences = g.Size()
	return description{cli.NewGameJSON(g.Game.Game), cli.Title(g.Game.Game), g.Players(), g.infosets, g.sequences}, nil
}

// make gives a call something whose size goes with the game's.
func (g *loaded) make(c *call, object any) { c.made, c.large = object, g.large }

type matrixRequest struct {
	Name          string
	Rows, Columns []string
}

func loadMatrix(c *call, r matrixRequest) (description, error) {
	source, err := lang.Matrix(r.Name, r.Rows, r.Columns, c.numbers)
	if err != nil {
		return description{}, err
	}
	return (&loaded{source: source}).compile(c)
}
