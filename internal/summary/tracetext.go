package summary

import (
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/loops"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// maxText bounds the SQL that a summary keeps, and maxPieces the work of putting it together.
const (
	maxText   = sqltext.MaxSize
	maxPieces = 64
)

// builtElsewhere follows the verb of a statement that a query builder makes.
const builtElsewhere = " /* built */"

var formatVerb = regexp.MustCompile(`%[-+# 0-9.\[\]]*[a-zA-Z]`)

// text traces a string that is put together. If its start is not written here, the origin of
// that start is what tells the verb.
func (t *tracer) text(v ssa.Value) {
	var pieces []ssa.Value
	gather(v, &pieces)
	var text strings.Builder
	for _, piece := range pieces {
		text.WriteString(textOf(piece))
	}
	switch {
	case sqltext.VerbOf(text.String()) != sqltext.Unknown:
		t.add(origin{Kind: fromText, Name: clip(text.String())})
	case len(pieces) > 0 && pieces[0] != v && loops.Constant(pieces[0]) == "":
		t.value(pieces[0])
	default:
		t.addKind(fromUnknown)
	}
}

// gather splits a string into the parts that it is concatenated from.
func gather(v ssa.Value, pieces *[]ssa.Value) {
	var after []ssa.Value
	for {
		sum, ok := v.(*ssa.BinOp)
		if !ok || sum.Op != token.ADD {
			break
		}
		v, after = sum.X, append(after, sum.Y)
	}
	if call, ok := v.(*ssa.Call); ok {
		switch calleeName(call) {
		case "strings.TrimSpace", "strings.Replace", "strings.ReplaceAll":
			v = call.Call.Args[0]
		case "fmt.Sprintf":
			if loops.Constant(call.Call.Args[0]) == "" {
				v = call.Call.Args[0]
			}
		case "(*strings.Builder).String", "(*bytes.Buffer).String":
			v, after = firstWritten(call), append(after, call)
		}
	}
	*pieces = append(*pieces, v)
	for i := len(after) - 1; i >= 0 && len(*pieces) < maxPieces; i-- {
		*pieces = append(*pieces, after[i])
	}
}

// firstWritten returns the string with which a builder begins, or else the call itself.
func firstWritten(read *ssa.Call) ssa.Value {
	for _, user := range loops.Users(read.Call.Args[0]) {
		if write, ok := user.(*ssa.Call); ok && strings.HasSuffix(calleeName(write), ".WriteString") {
			return write.Call.Args[1]
		}
		if writer, ok := user.(*ssa.MakeInterface); ok && len(loops.Users(writer)) == 1 {
			if write, ok := loops.Users(writer)[0].(*ssa.Call); ok && calleeName(write) == "fmt.Fprintf" {
				return write
			}
		}
	}
	return read
}

// textOf spells a constant or a format, with a hole for each part that is not known.
func textOf(v ssa.Value) string {
	switch v := v.(type) {
	case *ssa.Const:
		if v.Value != nil && v.Value.Kind() == constant.String {
			return clip(constant.StringVal(v.Value))
		}
	case *ssa.Call:
		if name := calleeName(v); name == "fmt.Sprintf" || name == "fmt.Fprintf" {
			return formatVerb.ReplaceAllString(textOf(v.Call.Args[len(v.Call.Args)-2]), sqltext.Hole)
		}
	}
	return sqltext.Hole
}

func clip(text string) string {
	if len(text) > maxText {
		return text[:maxText] + sqltext.Hole
	}
	return text
}

func calleeName(call *ssa.Call) string {
	if fn := loops.Callee(&call.Call).Func; fn != nil {
		return fn.FullName()
	}
	return ""
}

func isString(t types.Type) bool {
	basic, ok := loops.Core(t).(*types.Basic)
	return ok && basic.Info()&types.IsString != 0
}
