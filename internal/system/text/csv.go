package text

import "strings"

// CSVCell guards a user's text for a CSV file: where a spreadsheet would take
// it for a formula, an apostrophe goes in front. Quoting is left to the CSV
// writer. Numbers must not pass through here, or negative ones become text.
func CSVCell(s string) string {
	if needsGuard(s) {
		return "'" + s
	}
	return s
}

// FromCSVCell undoes CSVCell. A cell that has lost its guard reads the same.
func FromCSVCell(cell string) string {
	if needsGuard(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

// needsGuard looks past apostrophes, so that text which already looks guarded
// is guarded again and reads back whole.
func needsGuard(s string) bool {
	s = strings.TrimLeft(s, "' ")
	return s != "" && strings.IndexByte("=+-@\t\r\n", s[0]) >= 0
}
