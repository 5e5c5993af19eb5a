// Package check resolves a parsed game's names and checks its types.
//
// Types are inferred, and only an operation that can never succeed is a
// mistake here; the machine checks the rest as the game is played. Routines and
// values have separate names, and a game's own names hide the built-in ones, so
// that the standard library can grow.
//
// Only procedures and the play make moves, show things, pay or change shared
// variables. A function's result therefore follows from its arguments and from
// the variables in its Reads, which lets an expansion call it for many hands.
package check

import (
	"maps"
	"slices"

	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/syntax"
	"github.com/efgc/efgc/lang/internal/value"
)

// Game is a game without mistakes in names or types.
type Game struct {
	File         *diag.File
	Declarations []*syntax.Declaration
	Title        string // or ""
	Players      [2]string
	Params       []string
	Play         *syntax.Block
	Routines     []*Routine
	// Symbols has every name of a value, where it is declared and where it is used.
	Symbols map[*syntax.Name]*Symbol
	// Callees has every call that is not of a built-in function.
	Callees map[*syntax.Call]*Routine
	// Warnings are of code that no play can reach.
	Warnings []*diag.Error
}

// Symbol is a named value.
type Symbol struct {
	Storage Storage
	Value   value.Value // under Predeclared
	keyword string      // that declared it, or "" for a parameter of a routine
	pos     diag.Pos
	typ     builtin.Type
}

// Storage says how long a Symbol lasts.
type Storage uint8

const (
	Predeclared Storage = iota // known before the game is set up
	Constant                   // fixed once the game is set up
	Global                     // a variable or deck that routines share
	Local                      // belongs to one run of a routine
)

// Routine is a function or a procedure.
type Routine struct {
	*syntax.Routine
	// Reads are the Global symbols that it, or anything it calls, mentions.
	Reads []*Symbol
	calls []*Routine
}

// IsFunc reports whether the routine is free of effects.
func (r *Routine) IsFunc() bool { return r.Keyword == "func" }

type scope map[string]*Symbol

type checker struct {
	*Game
	errs     []*diag.Error
	scopes   []scope // from the built-in names inwards
	routines map[string]*Routine
	once     map[string]diag.Pos // declarations that may appear only once
	routine  *Routine            // being checked, or nil
	// calm names the place being checked if nothing may happen there, as in "a func".
	calm  string
	loops int
	// entryCalls are those outside any routine.
	entryCalls []*Routine
}

// Check returns the game, or all of its mistakes.
func Check(file *diag.File, declarations []*syntax.Declaration) (*Game, error) {
	c := &checker{
		Game: &Game{
			File: file, Declarations: declarations, Players: [2]string{"p1", "p2"},
			Symbols: map[*syntax.Name]*Symbol{}, Callees: map[*syntax.Call]*Routine{},
		},
		scopes:   []scope{{}, {}},
		routines: map[string]*Routine{},
		once:     map[string]diag.Pos{},
		calm:     "a declaration at the top level",
	}
	for name, v := range builtin.Constants {
		c.scopes[0][name] = &Symbol{Value: v, typ: builtin.TypeOf(v)}
	}
	for _, d := range declarations {
		c.announce(d)
	}
	for _, d := range declarations {
		c.declaration(d)
	}
	for _, r := range c.Routines {
		c.body(r)
	}
	if c.routine, c.calm = nil, ""; c.Play == nil {
		c.errorf(0, "the game has no play { } block")
	} else {
		c.block(c.Play)
	}
	if c.shareReads(); len(c.errs) == 0 {
		c.Warnings = c.unreachable()
	}
	return c.Game, diag.Join(c.errs)
}

func (c *checker) errorf(pos diag.Pos, format string, args ...any) {
	c.errs = append(c.errs, c.File.Errorf(pos, format, args...))
}

// announce takes in the declarations that count wherever they stand in the file.
func (c *checker) announce(d *syntax.Declaration) {
	switch {
	case d.Game != nil:
		c.onlyOnce("game", d.At())
		c.Title = d.Game.Text
	case d.Play != nil:
		c.onlyOnce("play", d.At())
		c.Play = d.Play
	case d.Players != nil:
		c.onlyOnce("players", d.At())
		for p, name := range d.Players {
			c.Players[p] = name.Text
			c.declare(name, &Symbol{Value: value.OfPlayer(p), typ: builtin.Type{Kinds: value.Player}})
		}
	case d.Routine != nil:
		r, name := &Routine{Routine: d.Routine}, d.Routine.Name
		c.onlyOnce(name.Text+"()", name.At())
		c.Routines, c.routines[name.Text] = append(c.Routines, r), r
	}
}

func (c *checker) onlyOnce(what string, pos diag.Pos) {
	if first, repeated := c.once[what]; repeated {
		c.errorf(pos, "%s is already declared on line %d", what, c.File.Line(first))
	} else {
		c.once[what] = pos
	}
}

// declaration checks one of the declarations that take effect in order.
func (c *checker) declaration(d *syntax.Declaration) {
	switch {
	case d.Param != nil:
		c.Params = append(c.Params, d.Param.Name.Text)
		c.declare(d.Param.Name, &Symbol{Storage: Constant, keyword: "param", typ: changeable(c.expr(d.Param.Default))})
	case d.Scale != nil:
		c.onlyOnce("scale", d.At())
		c.want(d.Scale.Amount(), value.Number, "a scale")
	case d.Require != nil:
		c.require(d.Require)
	case d.Warning != nil:
		c.want(d.Warning.Message, value.String, "warn")
		c.optional(d.Warning.Condition, value.Bool, "a condition")
	case d.Define != nil && d.Define.Keyword == "let":
		c.define(d.Define, Constant)
	case d.Define != nil:
		c.define(d.Define, Global)
	}
}

// changeable is the type of a name that starts with a value of type t and may get another.
func changeable(t builtin.Type) builtin.Type {
	if t.Kinds&value.None != 0 {
		return builtin.Unknown
	}
	return builtin.Type{Kinds: t.Kinds}
}

func (c *checker) body(r *Routine) {
	if c.routine, c.calm = r, ""; r.IsFunc() {
		c.calm = "a func"
	}
	defer c.enter()()
	for _, param := range r.Params {
		c.declare(param, &Symbol{Storage: Local, typ: builtin.Unknown})
	}
	if r.Result != nil {
		c.expr(r.Result)
	} else {
		c.block(r.Body)
	}
}

// shareReads extends each routine's Reads with those of the routines that it calls.
func (c *checker) shareReads() {
	for grew := true; grew; {
		grew = false
		for _, r := range c.Routines {
			for _, callee := range r.calls {
				for _, s := range callee.Reads {
					grew = r.read(s) || grew
				}
			}
		}
	}
}

func (r *Routine) read(s *Symbol) (added bool) {
	if added = !slices.Contains(r.Reads, s); added {
		r.Reads = append(r.Reads, s)
	}
	return added
}

// enter opens a scope, and returns the function that closes it.
func (c *checker) enter() (leave func()) {
	c.scopes = append(c.scopes, scope{})
	return func() { c.scopes = c.scopes[:len(c.scopes)-1] }
}

func (c *checker) declare(name *syntax.Name, s *Symbol) {
	inner := c.scopes[len(c.scopes)-1]
	if name.Text == "p1" || name.Text == "p2" {
		c.errorf(name.At(), "%s is a player, and cannot name anything else", name.Text)
		return
	}
	if old := inner[name.Text]; old != nil && name.Text != "_" {
		c.errorf(name.At(), "%s is already declared on line %d", name.Text, c.File.Line(old.pos))
	}
	s.pos, inner[name.Text], c.Symbols[name] = name.At(), s, s
}

func (c *checker) lookup(name string) *Symbol {
	for _, scope := range slices.Backward(c.scopes) {
		if s := scope[name]; s != nil {
			return s
		}
	}
	return nil
}

// resolve returns the symbol that a name refers to, or nil after reporting that there is none.
func (c *checker) resolve(name *syntax.Name) *Symbol {
	s := c.lookup(name.Text)
	if s == nil {
		c.errorf(name.At(), "unknown name %s%s", name.Text, c.explainUnknown(name.Text))
		return nil
	}
	if c.Symbols[name] = s; s.Storage == Global && c.routine != nil {
		c.routine.read(s)
	}
	return s
}

func (c *checker) explainUnknown(name string) string {
	if len(c.errs) > diag.MostErrors {
		return ""
	}
	visible := []string{"true", "false", "none"}
	for _, scope := range slices.Backward(c.scopes) {
		visible = append(visible, slices.Sorted(maps.Keys(scope))...)
	}
	hint := diag.Suggest(name, visible)
	switch {
	case c.routines[name] != nil || hint == "" && builtin.Lookup(name) != nil:
		return "; to call it, write " + name + "(...)"
	case hint == "":
		return `; declare it first, or write "` + name + `" for the word itself`
	}
	return hint
}
