package codelet

import "slices"

// Held is the array through which one stage hands values to a later one. Its actions number them.
const Held = Arrays

// Stages cuts an unrolled Scalar program before and after each round of calls to exp and log, and
// counts the values that are held. Any other program is one stage.
//
// One infoset's calls wait for each other, and are too long for a processor to see past
// them to the next infoset's. A stage that runs on several in turn keeps it busy.
func (p Program) Stages() (stages []Program, held int) {
	stageOf, last := p.schedule()
	if last == 0 {
		return []Program{p}, 0
	}
	stages = make([]Program, last+1)
	made, places := map[Value]Op{}, map[Value]Action{}
	has := func(stage int, v Value) bool {
		return slices.ContainsFunc(stages[stage], func(op Op) bool { return op.Result == v })
	}
	for i, op := range p {
		if made[op.Result] = op; op.Code == Constant || op.Code == Parameter {
			continue
		}
		for _, arg := range op.Args {
			source := made[arg]
			switch _, isHeld := places[arg]; {
			case has(stageOf[i], arg):
				continue
			case source.Code == Constant || source.Code == Parameter:
				stages[stageOf[i]] = append(stages[stageOf[i]], source)
				continue
			case !isHeld:
				earlier := stageOf[slices.IndexFunc(p, func(op Op) bool { return op.Result == arg })]
				places[arg] = Action(len(places))
				stages[earlier] = append(stages[earlier], Op{Code: Store, Array: Held, Action: places[arg], Args: []Value{arg}})
			}
			stages[stageOf[i]] = append(stages[stageOf[i]], Op{Code: Load, Result: arg, Array: Held, Action: places[arg], Name: source.Name})
		}
		stages[stageOf[i]] = append(stages[stageOf[i]], op)
	}
	return stages, len(places)
}

// schedule gives the calls the odd stages. Stores, and the loads that follow one, keep their order in the last.
func (p Program) schedule() (stageOf []int, last int) {
	const atTheEnd = 1 << 10
	ready, stored := map[Value]int{}, false
	for _, op := range p {
		if op.Body != nil {
			return nil, 0
		}
		stage := 0
		for _, arg := range op.Args {
			stage = max(stage, ready[arg])
		}
		switch stored = stored || op.Code == Store; {
		case op.Code == Exp || op.Code == Log:
			stage++
			last = max(last, stage+1)
		case op.Code == Store || op.Code == Load && stored:
			stage = atTheEnd
		}
		stageOf, ready[op.Result] = append(stageOf, stage), stage+stage%2
	}
	for i := range stageOf {
		stageOf[i] = min(stageOf[i], last)
	}
	return stageOf, last
}
