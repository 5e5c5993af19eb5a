package store

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/efgc/efgc/internal/system/text"
)

// csvColumns has the origin in columns of its own, filled in one row, because
// a comment line would trip other programs and be lost to a sort.
var csvColumns = []string{"player", "infoset", "action", "probability", "version", "game", "parameters"}

const (
	playerColumn = iota
	infosetColumn
	actionColumn
	probabilityColumn
	versionColumn
	gameColumn
	parametersColumn
)

func writeCSV(w *bufio.Writer, ix *Index, strategy Source) error {
	from := ix.origin()
	parameters, err := json.Marshal(from.Parameters)
	if err != nil {
		return err
	}
	out := csv.NewWriter(w)
	out.Write(csvColumns)
	row := []string{versionColumn: strconv.Itoa(textVersion), text.CSVCell(from.Game), string(parameters)}
	for player := range 2 {
		row[playerColumn] = strconv.Itoa(player + 1)
		for entry := range ix.Entries(strategy, player) {
			row[infosetColumn] = text.CSVCell(entry.Key)
			for action, label := range entry.Actions {
				row[actionColumn] = text.CSVCell(label)
				row[probabilityColumn] = strconv.FormatFloat(entry.Probabilities[action], 'g', -1, 64)
				if err := out.Write(row); err != nil {
					return err
				}
				clear(row[versionColumn:])
			}
		}
	}
	out.Flush()
	return out.Error()
}

type csvReader struct {
	rows   *csv.Reader
	places []int // of csvColumns in a row, or -1
	table  *Table
	from   origin
}

func readCSV(contents string, table *Table) (origin, error) {
	r := &csvReader{table: table}
	if !slices.ContainsFunc([]rune(",;\t|"), func(comma rune) bool { return r.findHeader(contents, comma) }) {
		return origin{}, errors.New("it is not a strategy: neither JSON, nor a table with the columns player, infoset, action and probability")
	}
	// Reading goes on after a fault, since a sort may have moved the origin down.
	var fault error
	for {
		row, err := r.rows.Read()
		if err == io.EOF {
			return r.from, fault
		} else if err != nil {
			return r.from, err
		}
		if err = r.readOrigin(row); table == nil && r.from.Game != "" {
			return r.from, errOriginRead
		} else if table != nil && err == nil && fault == nil {
			err = r.readAction(row)
		}
		if err != nil && fault == nil {
			line, _ := r.rows.FieldPos(0)
			fault = lineError{line, err}
		}
	}
}

// findHeader reads up to the header, which may lie under a title.
func (r *csvReader) findHeader(contents string, comma rune) bool {
	const maxTitleRows = 50
	r.rows = csv.NewReader(strings.NewReader(contents))
	r.rows.Comma, r.rows.FieldsPerRecord, r.rows.LazyQuotes, r.rows.ReuseRecord = comma, -1, true, true
	r.rows.TrimLeadingSpace, r.rows.Comment = comma != '\t', '#'
	for range maxTitleRows {
		row, err := r.rows.Read()
		if err != nil {
			return false
		}
		r.places = r.places[:0]
		for _, name := range csvColumns {
			r.places = append(r.places, slices.IndexFunc(row, func(cell string) bool { return isName(cell, name) }))
		}
		if !slices.Contains(r.places[:versionColumn], -1) {
			return true
		}
	}
	return false
}

func isName(cell, name string) bool { return strings.EqualFold(strings.TrimSpace(cell), name) }

func (r *csvReader) cell(row []string, column int) string {
	if place := r.places[column]; place >= 0 && place < len(row) {
		return text.FromCSVCell(row[place])
	}
	return ""
}

func (r *csvReader) repeatsHeader(row []string) bool {
	return isName(r.cell(row, probabilityColumn), csvColumns[probabilityColumn])
}

func (r *csvReader) readOrigin(row []string) error {
	written := strings.TrimSpace(r.cell(row, versionColumn))
	if written == "" || r.repeatsHeader(row) {
		return nil
	}
	if err := checkWrittenVersion(written); err != nil {
		return err
	}
	if r.from.Game = r.cell(row, gameColumn); r.table == nil || r.from.Game != r.table.ix.Form.Name {
		r.from.Game = strings.TrimSpace(r.from.Game)
	}
	parameters := strings.TrimSpace(r.cell(row, parametersColumn))
	if parameters != "" && json.Unmarshal([]byte(parameters), &r.from.Parameters) != nil {
		return fmt.Errorf("the parameters %s are not as efgc wrote them; clear the cell or restore it", parameters)
	}
	return nil
}

func (r *csvReader) readAction(row []string) error {
	who, key := r.cell(row, playerColumn), r.cell(row, infosetColumn)
	label, probability := r.cell(row, actionColumn), r.cell(row, probabilityColumn)
	if strings.TrimSpace(who+key+label+probability) == "" || r.repeatsHeader(row) {
		return nil
	}
	player, err := r.player(strings.TrimSpace(who))
	if err != nil {
		return err
	}
	put, err := r.table.entry(player, key)
	if err != nil {
		return err
	}
	return put(label, probability)
}

func (r *csvReader) player(who string) (int, error) {
	for player, number := range []string{"1", "2"} {
		if who == number || isName(who, "p"+number) || respelled(number, who) {
			return player, nil
		}
	}
	return 0, fmt.Errorf("the player is %s, not 1 or 2", quote(who))
}
