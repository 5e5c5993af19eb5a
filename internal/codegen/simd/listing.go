package simd

import (
	"fmt"
	"strconv"
	"strings"
)

// listing is the text of a function's body.
type listing []byte

func (l *listing) line(name string, operands ...string) {
	*l = append(append(*l, '\t'), name...)
	for i, o := range operands {
		if i > 0 {
			*l = append(*l, ',')
		}
		*l = append(append(*l, ' '), o...)
	}
	*l = append(*l, '\n')
}

// writeCommon writes what reads alike on every architecture, and reports whether the instruction was such.
func (l *listing) writeCommon(in *instruction) bool {
	switch in.op {
	case opComment:
		*l = append(*l, '\n')
		l.line("// " + strings.ReplaceAll(in.text, "\n", " "))
	case opLabel:
		*l = append(append(append(*l, '\n'), in.text...), ":\n"...)
	default:
		return false
	}
	return true
}

func immediate(n int) string { return "$" + strconv.Itoa(n) }

func argument(name string, offset int) string { return fmt.Sprintf("%s+%d(FP)", name, offset) }

// largestUncheckedFrame is well within what Go leaves for a function that does not check its stack.
const largestUncheckedFrame = 256

func (f *Function) header(frame int) listing {
	flags := "NOSPLIT, "
	if frame > largestUncheckedFrame {
		flags = ""
	}
	return fmt.Appendf(nil, "TEXT ·%s(SB), %s$%d-%d\n", f.Name, flags, frame, f.argumentBytes)
}
