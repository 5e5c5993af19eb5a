package plan

import (
	"bytes"
	"encoding/gob"
	"fmt"
)

// Encode returns the plan as a gob, which later versions can read after
// fields are added. Equal plans give equal bytes.
func (p *Plan) Encode() []byte {
	if p.quotient != nil {
		p = &Plan{Form: p.Form, Divisor: p.Divisor, Stake: p.Stake}
	}
	var buffer bytes.Buffer
	if err := gob.NewEncoder(&buffer).Encode(p); err != nil {
		panic(fmt.Sprintf("plan: a field cannot be encoded: %v", err))
	}
	return buffer.Bytes()
}

// Decode reads what Encode wrote. If the form has rounds, package quotient must then lay it out.
func Decode(data []byte) (*Plan, error) {
	p := new(Plan)
	err := gob.NewDecoder(bytes.NewReader(data)).Decode(p)
	if err == nil && p.Divisor == 0 {
		var version1 struct{ Unit float64 }
		err = gob.NewDecoder(bytes.NewReader(data)).Decode(&version1)
		p.Divisor = version1.Unit
	}
	if err != nil {
		return nil, fmt.Errorf("the compiled game is damaged: %w", err)
	}
	return p, nil
}
