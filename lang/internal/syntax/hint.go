package syntax

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/efgc/efgc/lang/internal/diag"
)

// slips are the common ways to misspell a construct. Each pattern is matched to
// the text that sketch makes, and the first match counts.
var slips = []struct{ pattern, advice string }{
	{`» (elif|elsif|elseif) `, "write else if"},
	{`^» (def|fn|function) `, "write func, or proc for a routine that makes moves"},
	{`» secretly (chooses|picks) |chooses .*\} » secretly |picks secretly `, "write p chooses secretly { ... }, or p picks list secretly"},
	{`chooses (secretly )?» `, "to choose from a list, write picks"},
	{`= .*» chooses `, "chooses has no value; to name the move that is made, write let x = p picks list"},
	{`picks \{ [^{}]*» `, "to list moves in braces, write chooses; the members of a set are parted by commas"},
	{`picks \S+ » from `, "to take several items, pick one of subsets(list, n)"},
	{`(picks|roll|draw|deal) from `, "from comes only after a number, as in draw 2 from deck"},
	{`deal .*» (for|secretly) `, "a deal is for each player; use draw for any other audience"},
	{`^draw » ; `, "to end the play with no winner, write tie"},
	{`^move: \S+ » - `, `put a name with a hyphen in quotes, as in "all-in"`},
	{`^move: \S+ » \.?\d`, "put a move's amount in parentheses, as in bet(2)"},
	{`(wins|loses) .*» , `, "give one payoff, and the other player gets the opposite"},
	{`for \S+ » , `, "take a list apart in brackets, as in for [a, b] in pairs"},
	{`\* » \* `, "a power is written with ^"},
	{`\+ » \+ ; `, "write += 1"},
	{`(wins|loses|return|=) [^{}]*» if `, "write if condition then one value else another"},
	{`\( [^()]*» for `, "a list goes in brackets, as in [2 * x for x in list]"},
	{`(=|in|picks|return|show|\[|,) \( [^()]*» , `, "a list goes in brackets, as in [1, 2]"},
}

// slipPatterns are compiled on the first mistake. Each must begin with a whole token.
var slipPatterns = sync.OnceValue(func() (patterns []*regexp.Regexp) {
	for _, slip := range slips {
		patterns = append(patterns, regexp.MustCompile(`(^| )(`+slip.pattern+`)`))
	}
	return patterns
})

// slipAdvice returns the end of the message for a mistake that is one of the slips, or else "".
func slipAdvice(tokens []lexer.Token, pos diag.Pos) string {
	fault := slices.IndexFunc(tokens, func(t lexer.Token) bool { return at(t) == pos })
	if fault < 0 {
		return ""
	}
	text := sketch(tokens, fault)
	for i, pattern := range slipPatterns() {
		if pattern.MatchString(text) {
			return "; " + slips[i].advice
		}
	}
	return ""
}

// sketch writes a statement as far as the token after the one at fault, which
// it marks with ». An item in a list of moves begins with "move:".
func sketch(tokens []lexer.Token, fault int) string {
	var words []string
	start, isMove := statementStart(tokens[:fault])
	if isMove {
		words = append(words, "move:")
	}
	for i := start; i < min(fault+2, len(tokens)); i++ {
		if i == fault {
			words = append(words, "»")
		}
		if tokens[i].Type == stringToken {
			words = append(words, `""`)
		} else {
			words = append(words, tokens[i].Value)
		}
	}
	return strings.Join(words, " ") + " "
}

// statementStart finds the statement or move that is unfinished at the end of some tokens.
func statementStart(tokens []lexer.Token) (start int, isMove bool) {
	type level struct {
		start          int
		block, ofMoves bool
	}
	open := []level{{block: true}}
	for i, t := range tokens {
		switch inner := &open[len(open)-1]; {
		case opensBlock(t):
			ofMoves := i > 0 && oneOf(tokens[i-1], "chooses", "secretly")
			open = append(open, level{i + 1, true, ofMoves})
		case opens(t):
			open = append(open, level{start: inner.start})
		case closes(t):
			open = open[:len(open)-1]
		case inner.block && t.Value == ";" || inner.ofMoves && t.Value == ",":
			inner.start = i + 1
		}
	}
	inner := open[len(open)-1]
	return inner.start, inner.ofMoves
}

var (
	declarationWords = strings.Fields("game players param scale let var deck require warn func proc play")
	verbs            = strings.Fields("chooses picks wins loses secretly weighted from times to")
	statementWords   = strings.Fields("let var deck if for while loop return show require")
)

// hint guesses the slip behind an unexpected token, from it and from the word before it.
func hint(tokens []lexer.Token, found lexer.Token) string {
	if found.Value == "=" {
		return "; to compare, write =="
	}
	if hint := diag.Suggest(found.Value, verbs); found.Type == wordToken && hint != "" && !oneOf(found, verbs...) {
		return hint
	}
	for i := 2; i < len(tokens); i++ {
		if word := tokens[i-1]; tokens[i] == found && word.Type == wordToken && oneOf(tokens[i-2], ";", "{", "}") {
			if oneOf(word, declarationWords...) && !oneOf(word, statementWords...) {
				return fmt.Sprintf("; %s belongs at the top level", word.Value)
			}
			if !oneOf(word, statementWords...) {
				return diag.Suggest(word.Value, statementWords)
			}
		}
	}
	return ""
}
