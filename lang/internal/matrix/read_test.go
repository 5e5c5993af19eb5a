package matrix

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/system/limit"
)

var roomy = limit.Limits{Nodes: 1 << 20, Memory: 1 << 24}

// spell gives a table's names, entries and warnings, or its error.
func spell(text string) string {
	var warnings []string
	g, err := Read("m.csv", text, roomy, func(w string) { warnings = append(warnings, w) })
	if err != nil {
		return err.Error()
	}
	return strings.Join(append([]string{fmt.Sprint(g.actions, g.entries)}, warnings...), "; ")
}

var tables = map[string][]string{
	"[[T B] [L R]] [3 -1 -2 1.5]": {
		",L,R\nT,3,-1\nB,-2,1.5\n", `"","L","R"` + "\n" + `"T","3","-1"` + "\n" + `"B","-2","1.5"`, "L,R\nT,3,-1\nB,-2,1.5",
		"\tL\tR\nT\t3\t-1\nB\t-2\t1.5\n", ";L;R\nT;3;-1\nB;-2;1,5\n", ";L;R\nT;3;-1\nB;-2;1.5\n", "sep=;\n;L;R\nT;3;-1\nB;-2;1,5\n",
		"game,L,R\nT,3,-1\nB,-2,3/2", " , L , R \n T , +3 , −1 \n\n B , (2) , 150% \n,,\n", ",,,,\n,,L,R,\n,T,3,-1,\n,B,-2,1.5,\n,,,,\n",
		"  L  R\nT  3 -1\nB -2  1.5\n", ",L,R\nT,$3.00 ,-$1.00\nB,($2.00),1.5E+00\n", "|L|R\nT|3|-1\nB|-2|1.5",
	},
	"[[1 2] [1 2]] [3 -1 -2 1]":        {"3,-1\n-2,1", "# saved by NumPy\n3.0e+00 -1.0e+00\n-2.0e+00 1.0e+00\n", "3\t-1\t\n-2\t1\t\n\t\t\n"},
	"[[1 2] [L R]] [3 -1 -2 1]":        {"L,R\n3,-1\n-2,1"},
	"[[T B] [1 2]] [3 -1 -2 1]":        {"T,3,-1\nB,-2,1", "a\\b,1,2\nT,3,-1\nB,-2,1"},
	"[[0 1] [0 1]] [3 -1 -2 1]":        {",0,1\n0,3,-1\n1,-2,1"},
	"[[a #1 a #2] [x, y 2]] [1 2 3 4]": {",\"x,\ny\",2\na,1,2\na,3,4"},
	"[[1] [1 2]] [1234.5 -2000]":       {"\"1,234.5\",-2000", "1.234,5;-2 000", "1'234.5\t-2000"},
	`[[1] [say "no" 5"]] [1 2]`:        {`"say ""no""",5"` + "\n1,2"},
	"[[1] [1]] [7]":                    {"7", "7\n", "７．０"},
	"[[1 2] [1]] [7 8]":                {"7\n8\n"},
	"[[T] [1 2]] [7 8]":                {"T,7,8"},
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for want, texts := range tables {
		for _, text := range texts {
			if got := spell(text); got != want {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		}
	}
}

var doubtful = map[string]string{
	"0,1,2\n3,4,5":                  "[0 1 2 3 4 5]; m.csv:1: the first row counts from 0, and is taken as payoffs",
	"n,L\n1,4\n2,5\n3,6":            "[1 4 2 5 3 6]; m.csv:1: the first column counts from 1",
	"T,3,x\nB,1,2":                  `[1 2]; m.csv:1: the first row is taken as names, though it has "3"`,
	"\"1,000\",2":                   `[1000 2]; m.csv:1: "1,000" is read as the one number 1000`,
	"bid,5,10\n1,3,-1\n2,-2,1":      "[[1 2] [5 10]] [3 -1 -2 1]; m.csv:1: the first row is taken as names",
	",L,Row min\nT,1,1":             `m.csv:1: the column "Row min" is taken as a move`,
	"T,1\nB,2\nTotal,3":             `m.csv:3: the row "Total" is taken as a move`,
	",-1,4\n2,5,6":                  "[5 6]; m.csv:1: the top left cell is empty",
	"n/a,2\n1,3":                    `"n/a" is not a number`,
	"0,5\t2":                        `[0.5 2]; m.csv:1: "0,5" is read as the one number 0.5`,
	"Payoffs,,\n,L,R\nT,1,2\nB,3,4": "[[T B] [L R]] [1 2 3 4]; m.csv:1: this line is taken as a title",

	"":                      "m.csv: the file has no payoffs",
	"L,R":                   "m.csv:1: the table has names, and no payoffs",
	"1,2\n3":                "m.csv:2: this row has 1 payoff, and the table has 2 columns",
	"1,2\n\n3,4,5":          "m.csv:3: this row has 3 payoffs",
	"1,2,3\n4,,6":           "m.csv:2: in column 2, the payoff is missing",
	"3,x\n1,2":              `m.csv:1: in column 2, "x" is not a number`,
	"1,2\nx,3":              `m.csv:2: in column 1, "x" is not a number`,
	"NaN,2\n1,3":            `"NaN" is not a number`,
	"T,#DIV/0!,1\nB,1,3":    `"#DIV/0!" is not a number`,
	"1e999,1/0":             "is not a number",
	"1;0,5\n0,5;x":          `m.csv:2: in column 2, "x"`,
	",L\nT,\"(3, -3)\"":     "give the row player's payoff alone",
	",,L\n,T,1\nnote,B,2":   `m.csv:3: "note" lies to the left of the table`,
	",\"a\nb\"\nT,1\nB,\"1": `m.csv:4: in column 2, "\"1" is not a number`,
}

func TestDoubtsAndMistakes(t *testing.T) {
	for text, want := range doubtful {
		if got := spell(text); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
	for flag, limits := range map[string]limit.Limits{"--max-nodes": {Nodes: 3, Memory: 100}, "--max-memory": {Nodes: 4, Memory: 31}} {
		if _, err := Read("m.csv", "1,2\n3,4", limits, nil); err == nil || !strings.Contains(err.Error(), flag) {
			t.Errorf("got %v, want %s", err, flag)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, texts := range tables {
		for _, text := range texts {
			f.Add(text)
		}
	}
	for text := range doubtful {
		f.Add(text)
	}
	placed := regexp.MustCompile(`^m\.csv(:\d+)?: `)
	f.Fuzz(func(t *testing.T, text string) {
		Is(text)
		g, err := Read("m.csv", text, roomy, nil)
		if err != nil {
			if !placed.MatchString(err.Error()) {
				t.Errorf("the error has no place: %v", err)
			}
			return
		}
		// The same payoffs, written plainly under plain names, read back.
		plain := strings.Repeat(",c", len(g.actions[1]))
		for i, x := range g.entries {
			if i%len(g.actions[1]) == 0 {
				plain += "\nr"
			}
			plain += fmt.Sprint(",", x)
		}
		if again, err := Read("m.csv", plain, roomy, nil); err != nil || fmt.Sprint(again.entries) != fmt.Sprint(g.entries) {
			t.Errorf("%q reads back as %v, %v", plain, again, err)
		}
	})
}
