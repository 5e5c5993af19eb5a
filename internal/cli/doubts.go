package cli

import (
	"fmt"
	"reflect"
	"regexp"
)

// Doubts watches a parser set flags, and warns of what is allowed but may not be meant.
type Doubts struct {
	Warn    func(message string)
	written map[reflect.Value]string // by the field that was set
}

var pointBeforeThousands = regexp.MustCompile(`^[1-9]\d{0,2}\.000$`)

// Set calls set, which reads the written value of a flag into its field.
func (d *Doubts) Set(flag, written string, field reflect.Value, set func() error) error {
	before := field.Interface()
	if err := set(); err != nil || field.Kind() == reflect.Slice {
		return err
	}
	if earlier, repeated := d.written[field]; repeated && before != field.Interface() {
		d.Warn(fmt.Sprintf("%s is given more than once; %s replaces %s", flag, Printable(written), Printable(earlier)))
	}
	if count, ok := field.Interface().(Count); ok && pointBeforeThousands.MatchString(written) {
		d.Warn(fmt.Sprintf("%s %s means %d; for thousands write %[3]d000 or %[3]d,000", flag, written, count))
	}
	if d.written == nil {
		d.written = map[reflect.Value]string{}
	}
	d.written[field] = written
	return nil
}
