package cli

// A solver binary links only the standard library, so it cannot have kong.
// Package flag spells -name in its help and errors, and cannot read -oFILE.

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
)

var errHelp = errors.New("help was asked for")

// flag is a field that is a bool or can unmarshal text.
type flag struct {
	reflect.StructTag
	group string
	value reflect.Value
}

func (f flag) long() string { return "--" + f.Get("name") }

func flagsOf(v reflect.Value, group string) []flag {
	var flags []flag
	for field, value := range v.Fields() {
		group := cmp.Or(field.Tag.Get("group"), group)
		if field.Anonymous {
			flags = append(flags, flagsOf(value, group)...)
		} else {
			flags = append(flags, flag{field.Tag, group, value})
		}
	}
	return flags
}

// parse fills the struct that target points to.
func parse(target any, args []string, warn func(message string)) error {
	if slices.Contains(args, "--help") || slices.Contains(args, "-h") {
		return errHelp
	}
	flags, doubts := flagsOf(reflect.ValueOf(target).Elem(), ""), Doubts{Warn: warn}
	for len(args) > 0 {
		name, value, attached := split(args[0])
		i := slices.IndexFunc(flags, func(f flag) bool { return name == f.long() || name != "-" && name == "-"+f.Get("short") })
		switch {
		case !strings.HasPrefix(name, "-"):
			return fmt.Errorf("unexpected argument %s", args[0])
		case name == "--set":
			return errors.New("this solver's parameters were fixed when it was built; give --set to efgc build")
		case i < 0:
			return fmt.Errorf("unknown flag %s", args[0])
		}
		f := flags[i]
		switch args = args[1:]; {
		case attached:
		case f.value.Kind() == reflect.Bool:
			value = "true"
		case len(args) == 0 || strings.HasPrefix(args[0], "--"):
			return fmt.Errorf("%s needs a value", f.long())
		default:
			value, args = args[0], args[1:]
		}
		if err := doubts.Set(f.long(), value, f.value, func() error { return f.set(value) }); err != nil {
			return fmt.Errorf("%s: %w", f.long(), err)
		}
	}
	return nil
}

// split takes apart --name=value and -oVALUE.
func split(arg string) (name, value string, attached bool) {
	if len(arg) > 2 && arg[0] == '-' && arg[1] != '-' {
		return arg[:2], strings.TrimPrefix(arg[2:], "="), true
	}
	return strings.Cut(arg, "=")
}

func (f flag) set(text string) error {
	if f.value.Kind() != reflect.Bool {
		return f.value.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(text))
	}
	on, err := strconv.ParseBool(text)
	if err != nil {
		return expected("true or false", []byte(text))
	}
	f.value.SetBool(on)
	return nil
}

func printFlags(w io.Writer, target any) error {
	const helpWidth = 50
	table := tabwriter.NewWriter(w, 28, 0, 2, ' ', 0)
	group := ""
	for _, f := range flagsOf(reflect.ValueOf(target).Elem(), "") {
		if f.group != group {
			group = f.group
			fmt.Fprintf(table, "\n%s\n", group)
		}
		spelling := strings.TrimSuffix(f.long()+"="+f.Get("placeholder"), "=")
		if short := f.Get("short"); short != "" {
			spelling = "-" + short + ", " + spelling
		}
		fmt.Fprintf(table, "  %s\t%s\n", spelling, strings.Join(wrap(f.Get("help"), helpWidth), "\n\t"))
	}
	return table.Flush()
}

func wrap(text string, width int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
