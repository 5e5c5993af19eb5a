package toolchain

import (
	"go/doc"
	"go/token"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var (
	unsafeInFile    = regexp.MustCompile(`[^\pL\pN\pM_-]+`)
	unsafeInPackage = regexp.MustCompile(`[^a-z0-9_]+`)
	windowsDevice   = regexp.MustCompile(`^(?i:con|prn|aux|nul|com\d|lpt\d)$`)
)

// FileName makes of a game's name one that every system and shell takes for a
// plain file in the current folder.
func FileName(name string) string {
	const longest = 48
	runes := []rune(strings.Trim(unsafeInFile.ReplaceAllString(name, "_"), "_-"))
	switch name = string(runes[:min(len(runes), longest)]); {
	case name == "":
		return "game"
	case windowsDevice.MatchString(name):
		return name + "_game"
	}
	return name
}

// PackageName makes of any name one that suits a Go package and its folder.
func PackageName(name string) string {
	// Decomposing first turns é into e, not into nothing.
	name = strings.Trim(unsafeInPackage.ReplaceAllString(strings.ToLower(norm.NFKD.String(FileName(name))), ""), "_")
	switch {
	case name == "":
		return "game"
	case name[0] <= '9':
		return "game" + name
	case !IsPackageName(name), doc.IsPredeclared(name),
		name == "main", name == "init", name == "internal", name == "vendor", name == "testdata", name == "documentation":
		return name + "game"
	}
	return name
}

// IsPackageName reports whether a package clause can have this name.
func IsPackageName(name string) bool { return token.IsIdentifier(name) && name != "_" }
