package efgc_test

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/efgc/efgc/internal/plan"
)

// planV1 is what a generated package of version 1 embeds, field for field. It never changes.
type planV1 struct {
	Form   formV1
	Stages []struct {
		Sides         [2]sideV1
		Dense, Sweeps []struct {
			Block int32
			At    []struct {
				Row, Column int32
				Scale       float64
			}
		}
		Entries []struct {
			Row, Column int32
			Value       float64
		}
		Cycles int64
	}
	Places   [2][]struct{ Stage, Band, Lane int32 }
	Matrices []struct {
		Height, Width int32
		Entries       []float64
	}
	// A matchup's Dense, like the form's Terminals and Blocks, was always left empty.
	Matchups []struct {
		Weights   [2][]float64
		Strengths [2][]int32
		Twins     []float64
	}
	Unit, Stake float64
}

type formV1 struct {
	Header struct {
		Name    string
		Players [2]string
		Params  []struct{ Name, Value string }
		Sum     float64
		Scale   struct {
			Name string
			Size float64
		}
	}
	Words struct {
		Events []struct {
			Kind    uint8
			Private bool
			Text    string
		}
		Steps       []struct{ Before, Event int32 }
		ActionLists [][]string
	}
	Players [2]struct {
		Hands []struct {
			Label string
			Cards []int32
		}
		Decisions []struct {
			Infoset                                 struct{ History, ActionList int32 }
			Parent, First, Actions, Excluded, Board int32
		}
		Exclusions [][]int32
	}
	Boards     []int32
	Enumerated string
}

type sideV1 struct {
	Bands []struct {
		Band struct{ Actions, Lanes, Stride, Row, Parent, Weight int32 }
		Link []runV1
	}
	RowEnd, PortEnd, Size, Weights int32
	Ports                          []runV1
	Absent                         []int32
}

type runV1 struct{ Child, Parent, Length int32 }

// renamed gives today's name of a field of version 1, by its path. Gob drops a
// field whose name has changed without a word, so plan.Decode must carry it
// over. A field that Decode turns into something else maps to "".
var renamed = map[string]string{
	".Unit": "Divisor",
}

func TestVersion1PlansDecodeWhole(t *testing.T) {
	for name, data := range plansV1(t) {
		current, err := plan.Decode(data)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if err := sameFields("", decodeV1(t, data), reflect.ValueOf(current)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// A field that is zero in every plan could be lost without any test failing.
func TestVersion1PlansUseEveryField(t *testing.T) {
	used, kinds := map[string]bool{}, map[uint8]bool{}
	for _, data := range plansV1(t) {
		stored := decodeV1(t, data)
		markUsed(used, "", stored)
		for _, event := range stored.Interface().(planV1).Form.Words.Events {
			kinds[event.Kind] = true
		}
	}
	for path, isUsed := range used {
		if !isUsed {
			t.Errorf("no plan sets %s", path)
		}
	}
	if len(kinds) != 5 {
		t.Errorf("the plans have events of the kinds %v, want all five", kinds)
	}
}

func plansV1(t *testing.T) map[string][]byte {
	plans := map[string][]byte{}
	for name := range packagesV1 {
		data, err := os.ReadFile(filepath.Join("testdata/v1", name, "plan.bin"))
		if err != nil {
			t.Fatal(err)
		}
		plans[name] = data
	}
	return plans
}

func decodeV1(t *testing.T, data []byte) reflect.Value {
	var stored planV1
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&stored); err != nil {
		t.Fatal(err)
	}
	return reflect.ValueOf(stored)
}

// markUsed records, for each field below v, whether it is ever other than zero.
func markUsed(used map[string]bool, path string, v reflect.Value) {
	used[path] = used[path] || !v.IsZero()
	switch v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			markUsed(used, path+"."+field.Name, value)
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			markUsed(used, path+"[]", v.Index(i))
		}
	}
}

// sameFields finds a value in stored that current lacks, or holds otherwise.
func sameFields(path string, stored, current reflect.Value) error {
	current = reflect.Indirect(current)
	switch stored.Kind() {
	case reflect.Struct:
		for field, value := range stored.Fields() {
			below := path + "." + field.Name
			name, isRenamed := renamed[below]
			if !isRenamed {
				name = field.Name
			} else if name == "" {
				continue
			}
			if !current.FieldByName(name).IsValid() {
				return fmt.Errorf("%s is gone; translate it in plan.Decode, and list it in renamed", below)
			}
			if err := sameFields(below, value, current.FieldByName(name)); err != nil {
				return err
			}
		}
	case reflect.Slice, reflect.Array:
		if stored.Len() != current.Len() {
			return fmt.Errorf("%s has %d items, want %d", path, current.Len(), stored.Len())
		}
		for i := range stored.Len() {
			if err := sameFields(path, stored.Index(i), current.Index(i)); err != nil {
				return err
			}
		}
	default:
		if !stored.Convert(current.Type()).Equal(current) {
			return fmt.Errorf("%s is %v, want %v", path, current, stored)
		}
	}
	return nil
}
