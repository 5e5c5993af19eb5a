package limit

import "cmp"

// The limits that apply unless a flag raises them.
const (
	DefaultFileBytes = 1 << 30
	DefaultNesting   = 1000
	DefaultNodes     = 100_000_000
	DefaultSteps     = 100_000_000
)

// OrDefaults returns the limits with each zero field replaced by its default.
func (l Limits) OrDefaults() Limits {
	l.FileBytes = cmp.Or(l.FileBytes, DefaultFileBytes)
	l.Nesting = cmp.Or(l.Nesting, DefaultNesting)
	l.Nodes = cmp.Or(l.Nodes, DefaultNodes)
	l.Steps = cmp.Or(l.Steps, DefaultSteps)
	if l.Memory == 0 {
		l.Memory = FreeRoom().Least()
	}
	return l
}
