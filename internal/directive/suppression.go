package directive

import (
	"slices"
	"strings"
)

// Linter is the name by which suppressions address us.
const Linter = "nplusonelint"

// A Suppression is a directive of golangci-lint or staticcheck that applies to us.
type Suppression struct {
	Linters   []string // empty for a bare nolint
	Reason    string
	WholeFile bool

	needsReason bool
}

// ParseSuppression reads a comment, and reports whether it is addressed to us or to all linters.
func ParseSuppression(comment string) (Suppression, bool) {
	if s, ok := parseNolint(comment); ok {
		return s, true
	}
	words := strings.Fields(comment)
	if len(words) < 2 || words[0] != "//lint:ignore" && words[0] != "//lint:file-ignore" {
		return Suppression{}, false
	}
	s := Suppression{
		Linters: strings.Split(words[1], ","), Reason: strings.Join(words[2:], " "),
		WholeFile: words[0] == "//lint:file-ignore", needsReason: true,
	}
	return s, s.Names(Linter)
}

func parseNolint(comment string) (s Suppression, ours bool) {
	rest, ok := strings.CutPrefix(strings.TrimLeft(comment, "/ "), "nolint")
	if !ok {
		return s, false
	}
	list, hasList := strings.CutPrefix(rest, ":")
	if !hasList {
		return s, rest == "" || rest[0] == ' '
	}
	list, reason, _ := strings.Cut(list, "//")
	s.Reason = strings.TrimSpace(reason)
	for item := range strings.SplitSeq(strings.ToLower(list), ",") {
		words := strings.Fields(item)
		if len(words) > 0 {
			s.Linters = append(s.Linters, words[0])
		}
		if len(words) > 1 { // the rest is an explanation
			break
		}
	}
	return s, s.Names(Linter) || s.Names("all")
}

// Names reports whether the directive lists a linter.
func (s Suppression) Names(linter string) bool { return slices.Contains(s.Linters, linter) }

// LacksReason reports whether the directive is void, as staticcheck's are without a reason.
func (s Suppression) LacksReason() bool { return s.needsReason && s.Reason == "" }

// fallbackReasons open the reasons that internal/rewrite puts on a query that stands in for a
// batch. They stay in users' code, so none may be removed.
var fallbackReasons = []string{"only for a key that the batch did not find", "only after a batch has failed", "the batch failed"}

// IsFromFix reports whether one of our fixes wrote the directive.
func (s Suppression) IsFromFix() bool {
	return slices.ContainsFunc(fallbackReasons, func(reason string) bool { return strings.HasPrefix(s.Reason, reason) })
}
