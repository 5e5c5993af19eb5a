package main

import (
	"cmp"
	"fmt"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/solver"
)

type evalCommand struct {
	gameArgs
	Strategy  string    `arg:"" help:"A strategy file: of both players, or of player 1 if there is a second."`
	Strategy2 string    `arg:"" name:"strategy2" optional:"" help:"The strategy file of player 2."`
	Output    cli.Paths `short:"o" aliases:"best-response" placeholder:"FILE" help:"Save each player's best response to the other, as .json, .csv or .bin. Repeatable."`
	JSON      bool      `name:"json" help:"Print the result as one JSON object."`
	cli.Borrowing
}

func (*evalCommand) Help() string {
	return "It gives the value, what each player gains by a best response, and the sum of the gains, which is the gap.\n\n" + example(
		"efgc solve kuhn --iters 10 -o rough.json",
		"efgc eval kuhn rough.json -o response.json",
		"efgc eval kuhn response.json rough.json")
}

func (c *evalCommand) Run(console *cli.Console) error {
	if err := cli.CheckOutputs(append(c.inputs(), c.Strategy, c.Strategy2), c.Output...); err != nil {
		return err
	}
	c.adopt(c.Borrowing, c.Strategy, c.Strategy2)
	plan, err := c.compile(console)
	if err != nil {
		return err
	}
	game := solver.FromPlan(plan)
	// The strategies and their judge take about as much as the default method.
	spec, err := solver.Prepare(game, solver.Options{MaxMemory: int64(c.MaxMemory)})
	if err != nil {
		return err
	}
	if err := spec.CheckMemory(spec.Config); err != nil {
		return err
	}
	profile, err := c.profile(game)
	if err != nil {
		return err
	}
	evaluation, err := game.Evaluate(profile[0], profile[1])
	if err != nil {
		return err
	}
	if len(c.Output) > 0 {
		response, err := game.BestResponse(profile[0], profile[1])
		if err != nil {
			return err
		}
		if err := c.Output.Each(response.Save); err != nil {
			return err
		}
	}
	if c.JSON {
		return console.JSON(cli.NewEvaluationJSON(game, evaluation))
	}
	cli.Row(console.Out, "game", "%s", cli.Title(game))
	cli.WriteEvaluation(console.Out, game, evaluation)
	return nil
}

// profile loads each player's strategy.
func (c *evalCommand) profile(game *solver.Game) (profile [2]*solver.Strategy, err error) {
	for p, path := range []string{c.Strategy, cmp.Or(c.Strategy2, c.Strategy)} {
		if p == 1 && path == c.Strategy {
			profile[1] = profile[0]
		} else if profile[p], err = c.Load(game, path); err != nil {
			return profile, err
		}
		if err := profile[p].Complete(p + 1); err != nil {
			return profile, fmt.Errorf("%s: %w", path, err)
		}
	}
	return profile, nil
}
