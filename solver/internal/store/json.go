package store

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// writeJSON puts each infoset on a line of its own, for grep, diff and editing.
func writeJSON(w *bufio.Writer, ix *Index, strategy Source) error {
	from := ix.origin()
	parameters, err := json.Marshal(from.Parameters)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "{\n  \"format\": %q,\n  \"version\": %d,\n  \"game\": %s,\n  \"parameters\": %s",
		strategyFormat, textVersion, appendString(nil, from.Game), parameters)
	var line []byte
	for player := range 2 {
		fmt.Fprintf(w, ",\n  \"player%d\": {", player+1)
		separator := "\n    "
		for entry := range ix.Entries(strategy, player) {
			line = appendEntry(append(line[:0], separator...), entry)
			if _, err := w.Write(line); err != nil {
				return err
			}
			separator = ",\n    "
		}
		w.WriteString("\n  }")
	}
	_, err = w.WriteString("\n}\n")
	return err
}

func appendEntry(line []byte, entry Entry) []byte {
	line = append(appendString(line, entry.Key), ": {"...)
	for action, label := range entry.Actions {
		if action > 0 {
			line = append(line, ", "...)
		}
		line = append(appendString(line, label), ": "...)
		line = strconv.AppendFloat(line, entry.Probabilities[action], 'g', -1, 64)
	}
	return append(line, '}')
}

func appendString(line []byte, s string) []byte {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(s) // a string always marshals
			return append(line, quoted...)
		}
	}
	return append(append(append(line, '"'), s...), '"')
}

// jsonReader walks tokens, which keeps duplicates and line numbers in view.
type jsonReader struct {
	tokens *json.Decoder
	table  *Table
	from   origin
}

func readJSON(contents string, table *Table) (origin, error) {
	strict := blankExtensions([]byte(contents))
	r := &jsonReader{tokens: json.NewDecoder(bytes.NewReader(strict)), table: table}
	r.tokens.UseNumber()
	err := r.object("the file", r.section)
	if err == nil && r.tokens.More() {
		err = errors.New("there is more text after the closing brace")
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the file ends too early")
	}
	if err != nil {
		return r.from, lineError{1 + bytes.Count(strict[:r.tokens.InputOffset()], []byte("\n")), err}
	}
	return r.from, nil
}

// object calls member after the name of each member, to read its value.
func (r *jsonReader) object(what string, member func(name string) error) error {
	if token, err := r.tokens.Token(); err != nil {
		return err
	} else if token != json.Delim('{') {
		return fmt.Errorf("%s must be an object in braces", what)
	}
	for {
		token, err := r.tokens.Token()
		name, ok := token.(string)
		if !ok {
			return err
		}
		if err := member(name); err != nil {
			return err
		}
	}
}

// value returns a string's text, or any other value as it is written.
func (r *jsonReader) value() (string, error) {
	var raw json.RawMessage
	if err := r.tokens.Decode(&raw); err != nil || raw[0] != '"' {
		return string(raw), err
	}
	var s string
	err := json.Unmarshal(raw, &s)
	return s, err
}

func (r *jsonReader) section(name string) error {
	switch name {
	case "player1":
		return r.player(0)
	case "player2":
		return r.player(1)
	case "parameters":
		r.from.Parameters = map[string]string{}
		return r.object(`"parameters"`, func(name string) (err error) {
			r.from.Parameters[name], err = r.value()
			return err
		})
	}
	value, err := r.value()
	switch {
	case err != nil:
		return err
	case name == "game":
		r.from.Game = value
	case name == "version":
		return checkWrittenVersion(value)
	case name == "format" && value != strategyFormat:
		return fmt.Errorf("its format is %s, not %q", quote(value), strategyFormat)
	case strings.HasPrefix(value, "{"), strings.HasPrefix(value, "["):
		// Skipping it would hide a misspelt player. Notes of one's own are fine.
		return fmt.Errorf(`the section %s is unknown; infosets go under "player1" and "player2"`, quote(name))
	}
	return nil
}

func checkWrittenVersion(written string) error {
	found, ok := parseProbability(written)
	if !ok {
		return fmt.Errorf("the version %s is not a number", quote(written))
	}
	return checkVersion(found, textVersion)
}

func (r *jsonReader) player(player int) error {
	if r.table == nil && r.from.Parameters != nil && r.from.Game != "" {
		return errOriginRead
	} else if r.table == nil {
		_, err := r.value()
		return err
	}
	return r.object("a player's strategy", func(key string) error {
		put, err := r.table.entry(player, key)
		if err != nil {
			return err
		}
		return r.object("the actions of an infoset", func(label string) error {
			probability, err := r.value()
			if err != nil {
				return err
			}
			return put(label, probability)
		})
	})
}

// blankExtensions overwrites with spaces what hand edits leave and JSON
// forbids: comments, and a comma before a closing brace.
func blankExtensions(data []byte) []byte {
	comma := -1
	for i := 0; i < len(data); i++ {
		switch data[i] {
		case ' ', '\t', '\n':
			continue
		case '/':
			i += blankComment(data[i:])
			continue
		case ',':
			comma = i
			continue
		case '}':
			if comma >= 0 {
				data[comma] = ' '
			}
		case '"':
			for i++; i < len(data) && data[i] != '"'; i++ {
				if data[i] == '\\' {
					i++
				}
			}
		}
		comma = -1
	}
	return data
}

// blankComment blanks the comment, if any, at the start of data, keeping its
// line breaks, and returns the offset of its last byte.
func blankComment(data []byte) int {
	var closer string
	switch {
	case bytes.HasPrefix(data, []byte("//")):
		closer = "\n"
	case bytes.HasPrefix(data, []byte("/*")):
		closer = "*/"
	default:
		return 0
	}
	if end := bytes.Index(data[2:], []byte(closer)); end >= 0 {
		data = data[:2+end+len(closer)]
	}
	for i, c := range data {
		if c != '\n' {
			data[i] = ' '
		}
	}
	return len(data) - 1
}
