package viewload

import (
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// The ways in which fmt prints an operand, by its verb.
var (
	asText     = printing(method{"Error", 0, 1}, method{"String", 0, 1})
	asGoSyntax = printing(method{"GoString", 0, 1})
	asNumber   = printing()
)

func printing(methods ...method) *format {
	methods = slices.Insert(methods, 0, method{"Format", 2, 0})
	return &format{methods: methods, keyMethods: methods}
}

func isPrinter(fn *types.Func) bool {
	path := fn.Pkg().Path()
	return (path == "fmt" || path == "log") && fn.Signature().Variadic() && !strings.Contains(strings.ToLower(fn.Name()), "scan")
}

func (c *checker) printed(call *ast.CallExpr, callee *types.Func) []load {
	first := callee.Signature().Params().Len() - 1
	if len(call.Args) <= first || callee.Signature().Recv() != nil && receiverOf(c.Info, call) == nil {
		return nil
	}
	operands := c.spread(call, call.Args[first:])
	var loads []load
	if !strings.HasSuffix(callee.Name(), "f") {
		for _, operand := range operands {
			loads = append(loads, c.rendered(asText, operand)...)
		}
		return loads
	}
	for _, v := range verbs(c.text(call.Args[first-1])) {
		loads = append(loads, c.rendered(v.format, valueAt(operands, v.operand))...)
	}
	return loads
}

// A verb prints one operand.
type verb struct {
	operand int
	format  *format
}

// verbs lists the verbs of a format string that look at their operand's value.
func verbs(text string) []verb {
	var found []verb
	operand := 0
	for {
		_, rest, ok := strings.Cut(text, "%")
		end := strings.IndexFunc(rest, func(r rune) bool { return !strings.ContainsRune("+-# .*[]0123456789", r) })
		if !ok || end < 0 {
			return found
		}
		options, letter := rest[:end], rest[end]
		text = rest[end+1:]
		if open := strings.LastIndexByte(options, '['); open >= 0 {
			digits, _, _ := strings.Cut(options[open+1:], "]")
			number, err := strconv.ParseUint(digits, 10, 16)
			if err != nil || number == 0 {
				return found
			}
			operand = int(number) - 1 + strings.Count(options[open:], "*")
		} else {
			operand += strings.Count(options, "*")
		}
		switch {
		case letter == '%':
			continue
		case letter == 'T' || letter == 'p':
		case letter == 'v' && strings.Contains(options, "#"):
			found = append(found, verb{operand, asGoSyntax})
		case strings.IndexByte("vsqxXw", letter) >= 0:
			found = append(found, verb{operand, asText})
		default:
			found = append(found, verb{operand, asNumber})
		}
		operand++
	}
}
