package lang

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/syntax"
	"github.com/efgc/efgc/lang/internal/value"
)

// Setting gives a parameter a value, as it is typed after --set: a string needs
// no quotes. Of two with one name, the later counts.
type Setting struct{ Name, Value string }

// SettingError is the refusal of a Setting that is unknown or of the wrong type.
type SettingError struct {
	Setting Setting
	Reason  string
}

func (e *SettingError) Error() string { return "--set " + e.Setting.Name + ": " + e.Reason }

type settings struct {
	given   map[string]Setting
	nesting int64
}

func newSettings(list []Setting, params []string, limits limit.Limits) (*settings, error) {
	s := &settings{given: map[string]Setting{}, nesting: limits.Nesting}
	for _, setting := range list {
		name := norm.NFC.String(strings.TrimSpace(setting.Name))
		switch hint := diag.Suggest(name, params); {
		case slices.Contains(params, name):
			s.given[name] = setting
		case len(params) == 0:
			return nil, &SettingError{setting, "the game has no parameters"}
		case hint != "":
			return nil, &SettingError{setting, "the game has no such parameter" + hint}
		default:
			return nil, &SettingError{setting, "the game has no such parameter; it has " + strings.Join(params, ", ")}
		}
	}
	return s, nil
}

// apply returns a parameter's value, which must have the type of its default.
func (s *settings) apply(name string, standard value.Value) (value.Value, error) {
	setting, given := s.given[name]
	if !given {
		return standard, nil
	}
	text := norm.NFC.String(strings.TrimSpace(setting.Value))
	if standard.Kind() == value.String {
		if unquoted, err := strconv.Unquote(text); err == nil && text[0] == '"' {
			text = unquoted
		}
		return value.OfString(text), nil
	}
	wanted := builtin.TypeOf(standard)
	if standard.Kind() == value.None {
		wanted = builtin.Unknown
	}
	for _, spelling := range spellings(text, standard.Kind()) {
		if e, err := syntax.ParseExpr(&diag.File{Text: spelling}, s.nesting); err == nil {
			if v, ok := literal(e, wanted); ok && wanted.Holds(v) {
				return v, nil
			}
		}
	}
	reason := fmt.Sprintf("%q is not %v, as the default %s is", diag.Shorten(text, 60), wanted, standard.Brief())
	return standard, &SettingError{setting, reason}
}

var (
	percentage = regexp.MustCompile(`(\d*\.?\d+)\s*%(\s|[,\]}]|$)`)
	multiple   = regexp.MustCompile(`(^|[\s,\[{])(\d*\.?\d+)[xX]\b`)
	thousands  = regexp.MustCompile(`^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	truths     = map[string]string{"true": "true", "yes": "true", "on": "true", "false": "false", "no": "false", "off": "false"}
	// commaInNumber matches 1,000 and 0,05, which nobody means as two items.
	commaInNumber = regexp.MustCompile(`\d,0\d`)
	// spacedRow matches items that spaces alone part, as in "0.5 -1" but not "2 - 1".
	spacedRow = regexp.MustCompile(`^-?[\pL\d.][\pL\d./%]*(\s+-?[\pL\d.][\pL\d./%]*)+$`)
)

// spellings lists the expressions that a setting may stand for, the most literal
// first. A number may be a percentage or a multiple, and a collection may lack its brackets.
func spellings(text string, kind value.Kind) []string {
	list := []string{text}
	if truth, ok := truths[strings.ToLower(text)]; ok && kind == value.Bool {
		return []string{truth}
	}
	if kind == value.Number && thousands.MatchString(text) {
		return []string{strings.ReplaceAll(text, ",", "")}
	}
	if items := text; kind&builtin.Collection != 0 && text != "" && !commaInNumber.MatchString(text) {
		if spacedRow.MatchString(text) {
			items = strings.Join(strings.Fields(text), ",")
		}
		if kind == value.List {
			list = append(list, "["+items+"]", "[["+items+"]]")
		} else {
			list = append(list, "{"+items+"}", "set("+items+")")
		}
	}
	for _, spelling := range list {
		if strings.ContainsAny(spelling, "%xX") {
			// As arithmetic, they cannot pass for words in a list of strings.
			list = append(list, multiple.ReplaceAllString(percentage.ReplaceAllString(spelling, "($1/100)$2"), "$1($2+0)"))
		}
	}
	return list
}

// literal evaluates a value that is written out: with arithmetic and ranges,
// and with bare words for strings and cards.
func literal(e syntax.Expr, wanted builtin.Type) (v value.Value, ok bool) {
	switch e := e.(type) {
	case *syntax.Literal:
		if wanted.Kinds == value.String {
			return value.OfString(e.Value.Text()), true
		}
		return e.Value, true
	case *syntax.Name:
		if constant, known := builtin.Constants[e.Text]; known && wanted.Kinds&constant.Kind() != 0 {
			return constant, true
		}
		return value.OfString(e.Text), true
	case *syntax.Collection:
		return collection(e, wanted)
	case *syntax.Operation:
		return compute(builtin.Lookup(e.Operator), e.Operands)
	case *syntax.Call:
		return compute(builtin.Lookup(e.Callee.Text), e.Args)
	}
	return v, false
}

func collection(e *syntax.Collection, wanted builtin.Type) (v value.Value, ok bool) {
	items := make([]value.Value, len(e.Items))
	for i, item := range e.Items {
		part := wanted.Item()
		if e.Kind == value.Map && i%2 == 0 {
			part = wanted.Member()
		}
		if items[i], ok = literal(item, part); !ok {
			return v, false
		}
	}
	switch e.Kind {
	case value.List:
		return value.OfList(items), e.Clauses == nil
	case value.Set:
		return value.OfSet(items), e.Clauses == nil
	}
	v, err := value.OfMap(items)
	return v, err == nil && e.Clauses == nil
}

func literals(list []syntax.Expr, wanted builtin.Type) (values []value.Value, ok bool) {
	values = make([]value.Value, len(list))
	for i, e := range list {
		if values[i], ok = literal(e, wanted); !ok {
			return nil, false
		}
	}
	return values, true
}

func compute(f *builtin.Func, operands []syntax.Expr) (v value.Value, ok bool) {
	const mostCost = 1e6
	args, ok := literals(operands, builtin.Unknown)
	if !ok || f == nil || !f.Takes(len(args)) {
		return v, false
	}
	if cost, err := f.Admit(args); err != nil || cost > mostCost {
		return v, false
	}
	v, err := f.Run(args)
	return v, err == nil && v.Size() <= mostCost
}
