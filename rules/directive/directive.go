// Package directive reports directives that have no effect.
package directive

import (
	_ "embed"
	"go/ast"
	"regexp"
	"strings"

	syntax "github.com/nplusonelint/nplusonelint/internal/directive"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/rule"
)

//go:embed doc.md
var doc string

const name = "directive"

// Rule is the directive rule. Its other half, Unused, runs after all the rules.
var Rule = &rule.Rule{Name: name, Summary: "a malformed, misplaced or unused directive", Doc: doc, Check: check}

func check(pass *rule.Pass) {
	for _, file := range pass.Files {
		places := syntax.Places(file)
		onField := map[*ast.CommentGroup]bool{}
		for _, field := range syntax.Fields(file) {
			onField[field.Doc], onField[field.Comment] = true, true
		}
		for _, group := range file.Comments {
			var stated syntax.Access
			for _, comment := range group.List {
				message := ""
				switch access, ok := syntax.Parse(comment.Text); {
				case syntax.IsFixed(comment.Text):
					if !onField[group] {
						message = syntax.Fixed + " has no effect here; put it on a field of a struct type that is declared at the top level"
					}
				case !ok:
					message = malformed(comment.Text)
				case !places[group]:
					message = "//nplusonelint:query has no effect here; put it directly above a function, a method, an interface method or an interface with methods of its own"
				case stated == "":
					stated = access
				case stated != access:
					message = "this contradicts the //nplusonelint:query " + string(stated) + " above it, which holds; remove one of them"
				}
				if message != "" {
					pass.Report(at(comment, message), nil)
				}
			}
		}
	}
}

var (
	query = regexp.MustCompile(`^` + syntax.Prefix + `query(\s|$)`)

	// A sentence that begins with the directive's name is not a near miss.
	nearMiss = regexp.MustCompile(`(?i)^/[/*] *nplusonelint *: *query( +(read|write|none))? *(//|\*/|$)`)
)

// malformed says what is wrong with a comment that is not a valid query directive, or returns "".
func malformed(comment string) string {
	switch suppression, ours := syntax.ParseSuppression(comment); {
	case ours && suppression.LacksReason():
		return strings.Fields(comment)[0] + " has no effect without a reason; add one after the linter's name"
	case query.MatchString(comment):
		return "//nplusonelint:query takes one word: read, write or none; a reason may follow after //"
	case nearMiss.MatchString(comment):
		return "this is read as a plain comment; write //nplusonelint:query, in lower case and without spaces"
	case strings.HasPrefix(comment, syntax.Prefix):
		return "unknown directive " + strings.Fields(comment)[0] + "; write //nplusonelint:query to describe a function, or //nolint:nplusonelint to suppress a finding"
	}
	return ""
}

func at(comment *ast.Comment, message string) finding.Finding {
	return finding.Finding{Rule: name, Pos: comment.Pos(), End: comment.End(), Message: message}
}
