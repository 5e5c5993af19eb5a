package lang

import (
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
			if text == standard.String() {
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

// With reads the game again, quietly, with other values for some of its
// parameters. It passes over names that the game does not have.
func (s *Source) With(params map[string]string) (*Source, error) {
	if s.listed != nil {
		return s, nil
	}
	options := Options{Limits: s.job.Limits, Records: []Record{{Params: map[string]string{}}}}
	for _, param := range s.job.Params {
		if text, ok := params[param.Name]; ok && text != param.Value {
			options.Settings = append(options.Settings, Setting{param.Name, text})
		}
		options.Records[0].Params[param.Name] = param.Value
	}
	return Read(s.job.File.Path, []byte(s.job.File.Text), options)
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
