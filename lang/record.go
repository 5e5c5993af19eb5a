package lang

import (
	"maps"
	"slices"

	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// Record is what a stored file says of its game: the name, which may be empty,
// and the parameters as the language writes them.
type Record struct {
	Game   string
	Params map[string]string
}

// over lets records supply what the settings do not. A recorded value that the
// game cannot take is passed over, and so shows up as a difference when its file is loaded.
func (s *settings) over(game string, records []Record) vm.Settings {
	return func(name string, standard value.Value) (value.Value, error) {
		for _, record := range records {
			text, recorded := record.Params[name]
			if _, given := s.given[name]; given || !recorded || record.Game != "" && record.Game != game {
				continue
			}
			if text == "" || text == standard.String() {
				break
			}
			alone := settings{given: map[string]Setting{name: {name, text}}, nesting: s.nesting}
			if v, err := alone.apply(name, standard); err == nil {
				return v, nil
			}
		}
		return s.apply(name, standard)
	}
}

// withoutDefaults blanks, in each record, the parameters that had their defaults in
// its own game. One whose default follows another parameter then follows a new setting too.
func withoutDefaults(records []Record, program *vm.Program, game string, limits limit.Limits) []Record {
	records = slices.Clone(records)
	for i, record := range records {
		alone := settings{nesting: limits.Nesting}
		recorded, err := program.SetUp(alone.over(game, records[i:i+1]), limits)
		if err != nil {
			continue
		}
		records[i].Params = maps.Clone(record.Params)
		for _, param := range recorded.Params {
			if _, has := record.Params[param.Name]; has && param.IsDefault {
				records[i].Params[param.Name] = ""
			}
		}
	}
	return records
}

// With reads the game again, quietly, with other values for some of its
// parameters. It passes over names that the game does not have.
func (s *Source) With(params map[string]string) (*Source, error) {
	if s.listed != nil {
		return s, nil
	}
	changed := settings{given: map[string]Setting{}, nesting: s.job.Limits.Nesting}
	kept := Record{Params: map[string]string{}}
	for _, param := range s.job.Params {
		if text, named := params[param.Name]; named && text != param.Value {
			changed.given[param.Name] = Setting{param.Name, text}
		} else if named || !param.IsDefault {
			kept.Params[param.Name] = param.Value
		}
	}
	ready, err := s.job.Program.SetUp(changed.over("", []Record{kept}), s.job.Limits)
	if err != nil {
		return nil, err
	}
	return ruledSource(ready, s.job.Header.Name, s.job.Header.Players, Options{}), nil
}

// Check finds the mistakes in a file in the game language that no setting could mend.
func Check(path string, data []byte, limits limit.Limits) error {
	limits = limits.OrDefaults()
	file, _, err := decode(path, data, limits, nil)
	if err == nil {
		_, err = parseAndCheck(file, limits)
	}
	return err
}
