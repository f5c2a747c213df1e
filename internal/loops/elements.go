package loops

import (
	"go/ast"
	"go/types"
	"regexp"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

var (
	chunkNames    = regexp.MustCompile(`(?i)chunk|batch|page|partition`)
	registryNames = regexp.MustCompile(`(?i)plugin|hook|handler|listener|provider|middleware|extension|option|interceptor|observer|module`)
)

// holdsNoData reports whether the elements are handles, delays, plugins or chunks of a longer
// list, or those of an array.
func (l *Loop) holdsNoData() bool {
	element := ElementType(l.List.Type())
	if element == nil {
		_, isArray := Core(l.List.Type()).(*types.Pointer)
		return isArray
	}
	if catalog.IsHandle(element) || isNamed(element, "time", "Duration") {
		return true
	}
	stmt, ok := l.Stmt.(*ast.RangeStmt)
	if ok && types.IsInterface(element) {
		named := catalog.Named(element)
		return mentions(stmt.X, registryNames.MatchString) || named != nil && registryNames.MatchString(named.Obj().Name())
	}
	if _, isList := Core(element).(*types.Slice); !isList || !ok {
		return false
	}
	return mentions(stmt.X, chunkNames.MatchString) || mentions(stmt.Key, chunkNames.MatchString) ||
		mentions(stmt.Value, chunkNames.MatchString)
}

// ElementType returns the type of the values of a slice, map or iterator, or nil.
func ElementType(t types.Type) types.Type {
	switch t := Core(t).(type) {
	case *types.Slice:
		return t.Elem()
	case *types.Map:
		return t.Elem()
	case *types.Signature:
		if t.Params().Len() != 1 || t.Results().Len() != 0 {
			return nil
		}
		if yield, ok := Core(t.Params().At(0).Type()).(*types.Signature); ok && yield.Params().Len() > 0 {
			return yield.Params().At(0).Type()
		}
	}
	return nil
}
