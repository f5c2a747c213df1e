package viewload

import (
	"go/ast"
	"go/types"
	"reflect"
	"slices"
	"strings"
)

var asJSON = &format{
	methods:    []method{{"MarshalJSON", 0, 2}, {"MarshalText", 0, 2}},
	keyMethods: []method{{"MarshalText", 0, 2}},
	indirect:   true,
	hides:      func(tag string) bool { return reflect.StructTag(tag).Get("json") == "-" },
}

var webFrameworks = []string{"github.com/labstack/echo", "github.com/gin-gonic/gin", "github.com/gofiber/fiber"}

// isEncoder reports whether a function encodes its first parameter of type any as JSON.
func isEncoder(fn *types.Func) bool {
	name, path := fn.Name(), fn.Pkg().Path()
	if path == "encoding/json" {
		return name == "Marshal" || name == "MarshalIndent" || name == "Encode"
	}
	return strings.Contains(name, "JSON") && !strings.Contains(name, "Bind") && fn.Signature().Recv() != nil &&
		slices.ContainsFunc(webFrameworks, func(root string) bool { return path == root || strings.HasPrefix(path, root+"/v") })
}

func (c *checker) encoded(call *ast.CallExpr, callee *types.Func) []load {
	params := callee.Signature().Params()
	for i := range params.Len() {
		if param, ok := params.At(i).Type().Underlying().(*types.Interface); ok && param.Empty() {
			return c.rendered(asJSON, valueAt(call.Args, i))
		}
	}
	return nil
}
